//! Changes the sample rate of a whole signal.

use rubato::{FftFixedIn, Resampler};

const CHUNK_FRAMES: usize = 2048;

pub fn resample(
    signal: Vec<f32>,
    from_hz: usize,
    to_hz: usize,
) -> Result<Vec<f32>, Box<dyn std::error::Error + Send + Sync>> {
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
