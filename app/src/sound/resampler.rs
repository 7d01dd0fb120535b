//! The windowed-sinc resampler that the microphone and the outputs use, for stereo in small chunks.
//!
//! The filter is short, since half of its length is delay, but flat to 16 kHz at 48 kHz.

use rubato::audioadapter_buffers::direct::SequentialSliceOfVecs;
use rubato::{
    Async, FixedAsync, Resampler, ResamplerConstructionError, SincInterpolationParameters, SincInterpolationType,
    WindowFunction,
};

/// The frames of one chunk, on the resampler's fixed side. Longer chunks cost less time and add delay.
pub const CHUNK_FRAMES: usize = 32;

const FILTER: SincInterpolationParameters = SincInterpolationParameters {
    sinc_len: 64,
    f_cutoff: Some(0.9),
    oversampling_factor: 128,
    interpolation: SincInterpolationType::Linear,
    window: WindowFunction::BlackmanHarris,
};

/// The samples of the left channel and of the right one.
pub type Stereo = [Vec<f32>; 2];

/// `ratio` is the output's rate over the input's. It may later be changed by up to the factor `most_change`.
pub fn new(ratio: f64, most_change: f64, fixed: FixedAsync) -> Result<Async<f32>, ResamplerConstructionError> {
    Async::new_sinc(ratio, most_change, &FILTER, CHUNK_FRAMES, 2, fixed)
}

pub fn silence(frames: usize) -> Stereo {
    [(); 2].map(|()| vec![0.0; frames])
}

/// Resamples one chunk without allocating. Gives the number of frames made, or `None` if a buffer is too short.
pub fn process(resampler: &mut Async<f32>, input: &Stereo, output: &mut Stereo) -> Option<usize> {
    let input = SequentialSliceOfVecs::new(input, 2, resampler.input_frames_next()).ok()?;
    let mut output = SequentialSliceOfVecs::new_mut(output, 2, resampler.output_frames_next()).ok()?;
    resampler.process_into_buffer(&input, &mut output, None).ok().map(|(_, made)| made)
}
