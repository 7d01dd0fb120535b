//! A recording's length before it has been read, so that a job which cannot succeed is refused at once.
//!
//! A header overstates the length of a file that is cut off, and understates that of several files end to end. So the
//! first seconds are decoded as well, and their share of the file's bytes gives an estimate. Only what both say counts.
//! A job still checks its limits as it goes.

use std::fs::File;
use std::io::Read;
use std::panic::catch_unwind;
use std::path::Path;

use symphonia::core::formats::well_known::{FORMAT_ID_ADTS, FORMAT_ID_MP1, FORMAT_ID_MP2, FORMAT_ID_MP3};
use symphonia::core::formats::{FormatReader, TrackType};
use symphonia::core::io::{MediaSource, MediaSourceStream, ReadOnlySource};

use crate::AudioReader;
use crate::reader::is_pipe;

/// Enough to outweigh a header and a reader's look ahead, and decoded in a moment.
const SAMPLED_SECONDS: f64 = 10.0;
/// A file whose start is denser than its rest may be this many times as long as its estimate.
const MOST_UNDERESTIMATE: f64 = 2.0;
/// The start of an RF64 file, up to the count of frames that ends it.
const RF64_START_BYTES: usize = 44;

/// In seconds.
#[derive(Clone, Copy)]
pub struct Length {
    /// By the header, or exact for a file that ends within its sample.
    pub stated: Option<f64>,
    estimate: f64,
}

impl Length {
    /// `None` for a pipe, and for a file that cannot be read, of which the job will tell.
    pub fn of(path: &Path) -> Option<Self> {
        let mut reader = (!is_pipe(path)).then(|| AudioReader::open(path).ok())??;
        let seconds = skip(&mut reader, SAMPLED_SECONDS)?;
        if seconds <= SAMPLED_SECONDS {
            return Some(Self { stated: Some(seconds), estimate: seconds });
        }
        let rate = reader.format().sample_rate;
        let stated = catch_unwind(|| stated_by_rf64(path, rate).or_else(|| stated_by_header(path))).ok().flatten();
        Some(Self { stated, estimate: seconds / reader.progress()? })
    }

    pub fn at_least(self) -> f64 {
        self.stated.map_or(0.0, |stated| stated.min(self.estimate))
    }

    pub fn at_most(self) -> f64 {
        self.stated.map_or(f64::INFINITY, |stated| stated.max(self.estimate))
    }
}

/// Whether the recording is found to last more than `seconds`. Where that is in doubt it is decoded, and none is held.
pub fn exceeds(path: &Path, seconds: f64) -> bool {
    let Some(length) = Length::of(path) else { return false };
    let may_exceed =
        length.at_most() > seconds && (length.stated.is_some() || MOST_UNDERESTIMATE * length.estimate > seconds);
    let decoded = || skip(&mut AudioReader::open(path).ok()?, seconds);
    length.at_least() > seconds || may_exceed && decoded().is_some_and(|found| found > seconds)
}

/// Reads to the end or to just past `seconds`, and tells how far it came.
fn skip(reader: &mut AudioReader, seconds: f64) -> Option<f64> {
    let format = reader.format();
    let (samples_a_second, mut samples) = (f64::from(format.sample_rate) * format.channels as f64, 0.0);
    while samples / samples_a_second <= seconds
        && let Some(block) = reader.next_block().ok()?
    {
        samples += block.len() as f64;
    }
    Some(samples / samples_a_second)
}

/// The library does not read RF64, which is the usual form of a recording past 4 GiB.
fn stated_by_rf64(path: &Path, rate: u32) -> Option<f64> {
    let mut start = [0; RF64_START_BYTES];
    File::open(path).ok()?.read_exact(&mut start).ok()?;
    let frames = u64::from_le_bytes(*start.last_chunk()?);
    let is_rf64 = [b"RF64", b"BW64"].contains(&start.first_chunk()?) && start[8..].starts_with(b"WAVEds64");
    (is_rf64 && frames > 0).then(|| frames as f64 / f64::from(rate))
}

fn stated_by_header(path: &Path) -> Option<f64> {
    let mut container = probe(File::open(path).ok()?)?;
    // The library guesses the length of bare frames from the file's size, unless it cannot see the size.
    if [FORMAT_ID_MP1, FORMAT_ID_MP2, FORMAT_ID_MP3, FORMAT_ID_ADTS].contains(&container.format_info().format) {
        container = probe(ReadOnlySource::new(File::open(path).ok()?))?;
    }
    let mut tracks = container.tracks().iter().filter(|track| track.track_type() == Some(TrackType::Audio));
    let (Some(track), None) = (tracks.next(), tracks.next()) else { return None };
    // Matroska states only the length of the whole, which is the sound's if there is nothing else.
    let whole = container.media_info();
    let whole = whole.time_base.zip(whole.duration).filter(|_| container.tracks().len() == 1);
    let (tick, ticks) = track.time_base.zip(track.duration).or(whole)?;
    let seconds = ticks.get() as f64 * f64::from(tick.numer.get()) / f64::from(tick.denom.get());
    (seconds > 0.0).then_some(seconds)
}

fn probe(source: impl MediaSource + 'static) -> Option<Box<dyn FormatReader>> {
    let stream = MediaSourceStream::new(Box::new(source), Default::default());
    symphonia::default::get_probe().probe(&Default::default(), stream, Default::default(), Default::default()).ok()
}
