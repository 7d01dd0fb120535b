//! Refuses a render before it starts, where the input's header already shows it to be beyond the limits.

use epiglot_editing::jobs::align::STRETCH_RATIOS;

use super::options::RenderOptions;
use crate::length::Header;
use crate::{AudioReader, AudioWriter, Error};

/// Fails if the input cannot be stretched to the length that is asked for, or the output would not fit its format.
pub fn check(reader: &AudioReader, writer: &AudioWriter, options: &RenderOptions) -> Result<(), Error> {
    let path = reader.path();
    // A header says nothing of what is left of a recording that has been partly read.
    let header = || Header::of(path).filter(|_| reader.progress() == Some(0.0));
    let Some(wanted_seconds) = options.length_seconds else {
        return writer
            .check_room(|room| header().is_some_and(|header| header.shows_more_than(room / least_stretch(options))));
    };
    if let Some(header) = header() {
        let seconds = header.seconds;
        if header.shows_less_than(wanted_seconds / STRETCH_RATIOS.end(), path)
            || header.shows_more_than(wanted_seconds / STRETCH_RATIOS.start())
        {
            return Err(Error::Length { path: path.to_owned(), seconds, wanted_seconds });
        }
    }
    writer.check_room(|room| wanted_seconds > room)
}

/// The least ratio by which any part of the recording is stretched.
fn least_stretch(options: &RenderOptions) -> f64 {
    let least = options.curves.duration.points().iter().map(|point| point.value).reduce(f32::min);
    f64::from(options.settings.duration * least.unwrap_or(1.0)).clamp(*STRETCH_RATIOS.start(), *STRETCH_RATIOS.end())
}
