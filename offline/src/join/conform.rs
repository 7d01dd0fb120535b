//! Brings recordings to one format, in which none of them loses anything.

use std::path::PathBuf;

use crate::error::Cause;
use crate::recording::Recording;
use crate::resample::resample;
use crate::{AudioFormat, AudioReader, Error, SampleFormat};

/// `None` without inputs.
pub fn common_format(inputs: &[PathBuf]) -> Result<Option<AudioFormat>, Error> {
    let format_of = |path: &PathBuf| Ok(Recording::empty(path, AudioReader::open(path)?.format())?.format);
    let formats = inputs.iter().map(format_of).collect::<Result<Vec<_>, Error>>()?;
    let fineness = |format: &SampleFormat| (format.bits(), *format == SampleFormat::Float32);
    let common = formats.iter().copied().reduce(|one, other| AudioFormat {
        sample_rate: one.sample_rate.max(other.sample_rate),
        channels: one.channels.max(other.channels),
        sample_format: std::cmp::max_by_key(one.sample_format, other.sample_format, fineness),
    });
    let channels = common.map_or(1, |format| format.channels);
    match inputs.iter().zip(&formats).find(|(_, format)| ![1, channels].contains(&format.channels)) {
        Some((path, format)) => Err(Error::read(
            path,
            format!("it has {} channels and another input has {channels}; only mono is spread", format.channels),
        )),
        None => Ok(common),
    }
}

/// The recording's samples at the rate and with the channels of `format`.
pub fn samples(recording: Recording, format: AudioFormat) -> Result<Vec<f32>, Cause> {
    let own = recording.format;
    if (own.sample_rate, own.channels) == (format.sample_rate, format.channels) {
        return Ok(recording.samples);
    }
    let channel = |channel| recording.samples.iter().skip(channel).step_by(own.channels).copied().collect();
    let channels = (0..own.channels)
        .map(|index| resample(channel(index), own.sample_rate as usize, format.sample_rate as usize))
        .collect::<Result<Vec<_>, _>>()?;
    let frame = |frame: usize| channels.iter().cycle().take(format.channels).map(move |channel| channel[frame]);
    Ok((0..channels[0].len()).flat_map(frame).collect())
}
