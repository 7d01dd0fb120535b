//! Noise suppression by RNNoise, which works on frames of 10 ms.

use nnnoiseless::DenoiseState;

use super::RATE;

const FRAME: usize = DenoiseState::FRAME_SIZE;
/// A frame to gather, and a frame that it overlaps.
pub const DELAY_SECONDS: f32 = 2.0 * FRAME as f32 / RATE as f32;
/// It takes samples on the scale of 16 bits.
const SCALE: f32 = 32_768.0;
/// The library cannot be reset. After this many silent frames, its buffers are empty and its filter has rung out.
const FLUSH_FRAMES: usize = 12;

pub struct Denoiser {
    state: Box<DenoiseState<'static>>,
    input: [f32; FRAME],
    output: [f32; FRAME],
    filled: usize,
    is_on: bool,
    /// Whether it has run on the present thread.
    is_warm: bool,
}

impl Denoiser {
    pub fn new() -> Self {
        Self {
            state: DenoiseState::new(),
            input: [0.0; FRAME],
            output: [0.0; FRAME],
            filled: 0,
            is_on: false,
            is_warm: false,
        }
    }

    /// For another stream, which has another thread.
    pub fn reset(&mut self) {
        self.is_on = false;
        self.is_warm = false;
    }

    /// Plays nothing more of what it has heard so far.
    pub fn forget_sound(&mut self) {
        self.is_on = false;
    }

    /// The library plans its transforms, and so allocates, the first time that a thread calls it. This has that happen
    /// in a stream's first block, before there is sound to break.
    pub fn warm_up(&mut self) {
        if !std::mem::replace(&mut self.is_warm, true) {
            self.state.process_frame(&mut [0.0; FRAME], &[1.0; FRAME]);
        }
    }

    pub fn process(&mut self, is_on: bool, voice: &mut [f32]) {
        if !std::mem::replace(&mut self.is_on, is_on) && is_on {
            for _ in 0..FLUSH_FRAMES {
                self.state.process_frame(&mut self.output, &[0.0; FRAME]);
            }
            self.output.fill(0.0);
            self.filled = 0;
        }
        for sample in voice.iter_mut().take_while(|_| is_on) {
            self.input[self.filled] = SCALE * *sample;
            *sample = self.output[self.filled] / SCALE;
            self.filled = (self.filled + 1) % FRAME;
            if self.filled == 0 {
                self.state.process_frame(&mut self.output, &self.input);
            }
        }
    }
}
