//! Changes the sample rate of a whole signal, by FFT.

use std::error::Error;

use rubato::audioadapter_buffers::direct::InterleavedSlice;
use rubato::{Fft, FixedSync, Resampler, WindowFunction};

/// The input frames that are resampled in one call.
const CHUNK_FRAMES: usize = 2048;
/// About how many transforms a chunk is split into. Fewer make the filter longer and steeper.
const TRANSFORMS_PER_CHUNK: usize = 2;
const WINDOW: WindowFunction = WindowFunction::BlackmanHarris2;

/// The result lasts as long as `signal`, to the nearest sample, and has the filter's delay taken off.
pub fn resample(signal: Vec<f32>, from_hz: usize, to_hz: usize) -> Result<Vec<f32>, Box<dyn Error + Send + Sync>> {
    if from_hz == to_hz {
        return Ok(signal);
    }
    let mut resampler =
        Fft::new_custom(from_hz, to_hz, CHUNK_FRAMES, TRANSFORMS_PER_CHUNK, 1, WINDOW, FixedSync::Input)?;
    let delay = resampler.output_delay();
    let end = delay + (signal.len() as f64 * to_hz as f64 / from_hz as f64).round() as usize;
    let (mut padded, mut output) = (signal.into_iter().chain(std::iter::repeat(0.0)), Vec::new());
    while output.len() < end {
        let chunk: Vec<f32> = padded.by_ref().take(CHUNK_FRAMES).collect();
        output.extend(resampler.process(&InterleavedSlice::new(&chunk, 1, CHUNK_FRAMES)?, None)?.take_data());
    }
    output.truncate(end);
    Ok(output.split_off(delay))
}
