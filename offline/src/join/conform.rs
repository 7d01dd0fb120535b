//! Brings recordings to one format, in which none of them loses anything.

use std::path::PathBuf;

use rubato::{FftFixedIn, Resampler};

use crate::error::Cause;
use crate::recording::Recording;
use crate::{AudioFormat, AudioReader, Error, SampleFormat};

const CHUNK_FRAMES: usize = 2048;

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

fn resample(signal: Vec<f32>, from_hz: usize, to_hz: usize) -> Result<Vec<f32>, Cause> {
    if from_hz == to_hz {
        return Ok(signal);
    }
    let mut resampler = FftFixedIn::<f32>::new(from_hz, to_hz, CHUNK_FRAMES, 2, 1)?;
    let delay = resampler.output_delay();
    let end = delay + (signal.len() as f64 * to_hz as f64 / from_hz as f64).round() as usize;
    let (mut padded, mut output) = (signal.into_iter().chain(std::iter::repeat(0.0)), Vec::new());
    while output.len() < end {
        let chunk: Vec<f32> = padded.by_ref().take(CHUNK_FRAMES).collect();
        output.extend_from_slice(&resampler.process(&[chunk], None)?[0]);
    }
    output.truncate(end);
    Ok(output.split_off(delay))
}
