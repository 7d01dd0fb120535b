//! Noise suppression by RNNoise, which works on frames of 10 ms.

use nnnoiseless::DenoiseState;

use super::format::RATE;

const FRAME_SAMPLES: usize = DenoiseState::FRAME_SIZE;
/// The delay that suppression adds: a frame to gather, and a frame by which RNNoise's windows overlap.
pub const DELAY_SECONDS: f32 = 2.0 * FRAME_SAMPLES as f32 / RATE as f32;
/// RNNoise takes samples on the scale of 16 bits.
const FULL_SCALE: f32 = 32_768.0;
/// RNNoise cannot be reset. After this many silent frames, its buffers are empty and its filter has rung out.
const FLUSH_FRAMES: usize = 12;

pub struct Denoiser {
    state: Box<DenoiseState<'static>>,
    input: [f32; FRAME_SAMPLES],
    output: [f32; FRAME_SAMPLES],
    /// The samples of `input` that have been gathered, and of `output` that have been played.
    filled: usize,
    is_on: bool,
    /// Whether RNNoise has run on the present thread.
    is_warm: bool,
}

impl Denoiser {
    pub fn new() -> Self {
        Self {
            state: DenoiseState::new(),
            input: [0.0; FRAME_SAMPLES],
            output: [0.0; FRAME_SAMPLES],
            filled: 0,
            is_on: false,
            is_warm: false,
        }
    }

    /// Prepares for another stream, which has another thread.
    pub fn reset(&mut self) {
        self.is_on = false;
        self.is_warm = false;
    }

    /// Has the next call of `process` flush out all that was heard so far.
    pub fn forget_sound(&mut self) {
        self.is_on = false;
    }

    /// Runs RNNoise once in a stream's first block, before there is sound to break. It plans its transforms, and so
    /// allocates, the first time that a thread calls it.
    pub fn warm_up(&mut self) {
        if !std::mem::replace(&mut self.is_warm, true) {
            self.state.process_frame(&mut [0.0; FRAME_SAMPLES], &[1.0; FRAME_SAMPLES]);
        }
    }

    pub fn process(&mut self, is_on: bool, voice: &mut [f32]) {
        if !std::mem::replace(&mut self.is_on, is_on) && is_on {
            for _ in 0..FLUSH_FRAMES {
                self.state.process_frame(&mut self.output, &[0.0; FRAME_SAMPLES]);
            }
            self.output.fill(0.0);
            self.filled = 0;
        }
        for sample in voice.iter_mut().take_while(|_| is_on) {
            self.input[self.filled] = FULL_SCALE * *sample;
            *sample = self.output[self.filled] / FULL_SCALE;
            self.filled = (self.filled + 1) % FRAME_SAMPLES;
            if self.filled == 0 {
                self.state.process_frame(&mut self.output, &self.input);
            }
        }
    }
}
