//! What is known before a render starts to be beyond its limits.

use super::options::RenderOptions;
use crate::length::Length;
use crate::transplant::STRETCHES;
use crate::{AudioReader, AudioWriter, Error};

/// A header's length may count an encoder's padding, so a near miss is left for the render to judge.
const PADDING_SECONDS: f64 = 0.5;

pub fn check(reader: &AudioReader, writer: &AudioWriter, options: &RenderOptions) -> Result<(), Error> {
    // A header says nothing of what is left of a recording that has been partly read.
    let length = (reader.progress() == Some(0.0)).then(|| Length::of(reader.path())).flatten();
    let (shortest, longest) = length.map_or((0.0, f64::INFINITY), |length| (length.at_least(), length.at_most()));
    let (shortest, longest) = (shortest - PADDING_SECONDS, longest + PADDING_SECONDS);
    let Some(wanted_seconds) = options.length_seconds else {
        return writer.check_room(shortest * least_stretch(options));
    };
    if let Some(seconds) = length.and_then(|length| length.stated)
        && !(STRETCHES.start() * shortest..=STRETCHES.end() * longest).contains(&wanted_seconds)
    {
        return Err(Error::Length { path: reader.path().to_owned(), seconds, wanted_seconds });
    }
    writer.check_room(wanted_seconds)
}

/// No part of the recording is given less time than this ratio.
fn least_stretch(options: &RenderOptions) -> f64 {
    let least = options.curves.duration.points().iter().map(|point| point.value).reduce(f32::min);
    f64::from(options.settings.duration * least.unwrap_or(1.0)).min(*STRETCHES.end())
}
