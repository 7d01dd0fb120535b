//! Keeps from the call what was said while muted, rehearsing, or with the virtual microphone off.
//!
//! Closing the outputs is not enough: a slowed voice trails by seconds, and that sound is still in the engine when they
//! open again. So they stay closed until the last private sample has come in from the device. Then the engine and the
//! noise suppression forget their sound, and the microphone fades in.

use super::controls::Controls;
use super::format::{FADE_SAMPLES, RATE};

#[derive(Clone, Copy, Default, PartialEq)]
enum Stage {
    #[default]
    Open,
    Private,
    /// The user has opened the call again, but this many more samples of the input may be private.
    Draining(usize),
}

#[derive(Default)]
pub struct Privacy {
    stage: Stage,
    /// Whether the virtual microphone was on in the block before. `None` before the first.
    had_virtual_microphone: Option<bool>,
    /// How many samples of the fade-in are left.
    fading: usize,
}

impl Privacy {
    /// Follows the user's switches. `age_seconds` is how long ago the block's first sample was spoken.
    pub fn begin_block(&mut self, controls: &Controls, age_seconds: f32) {
        let was_off = self.had_virtual_microphone.replace(controls.has_virtual_microphone) == Some(false);
        if controls.is_muted || controls.rehearsal.is_some() {
            self.stage = Stage::Private;
        } else if self.stage == Stage::Private || was_off && controls.has_virtual_microphone {
            self.stage = Stage::Draining((age_seconds * RATE as f32) as usize + FADE_SAMPLES);
        }
    }

    pub fn is_open(&self) -> bool {
        self.stage == Stage::Open
    }

    /// The most samples that the next piece may have, if there is a limit.
    pub fn room(&self) -> Option<usize> {
        if let Stage::Draining(samples) = self.stage { Some(samples) } else { None }
    }

    pub fn fade_in(&mut self, [left, right]: &mut [&mut [f32]; 2]) {
        for (left, right) in left.iter_mut().zip(right.iter_mut()).take(self.fading) {
            let gain = 1.0 - self.fading as f32 / FADE_SAMPLES as f32;
            *left *= gain;
            *right *= gain;
            self.fading -= 1;
        }
    }

    /// Counts a piece as done. Tells whether the sound so far must now be forgotten.
    pub fn end_piece(&mut self, length: usize) -> bool {
        let Stage::Draining(samples) = &mut self.stage else { return false };
        *samples = samples.saturating_sub(length);
        if *samples == 0 {
            self.stage = Stage::Open;
            self.fading = FADE_SAMPLES;
        }
        self.is_open()
    }
}
