//! The latest of the user's own voice, without its long pauses, for learning it or matching it to another.

use std::collections::VecDeque;

use crate::Recording;
use crate::monitor::{BEFORE, MonitorFrame};

/// The most sound that is kept.
const KEPT_SECONDS: f32 = 30.0;
/// The least voice that can be matched. With less, a match says more of the words than of the speaker.
const LEAST_VOICED_FRAMES: u32 = 200;
/// How much of each pause is kept, after the voice.
const PAUSE_FRAMES: u8 = 30;

/// The last half minute of the input in which the user spoke, in one channel.
#[derive(Default)]
pub struct RecentVoice {
    samples: VecDeque<f32>,
    sample_rate: f32,
    voiced_frames: u32,
    /// A countdown from the latest voiced frame. Frames are kept while it is above zero.
    frames_to_keep: u8,
}

impl RecentVoice {
    /// Keeps the input of `frame`, unless it lies in a long pause. A change of sample rate starts afresh.
    pub fn push(&mut self, frame: &MonitorFrame) {
        if frame.sample_rate != self.sample_rate {
            *self = Self { sample_rate: frame.sample_rate, ..Self::default() };
        }
        let is_voiced = frame.reading.is_some_and(|reading| reading.input_hertz.is_some());
        self.voiced_frames = self.voiced_frames.saturating_add(is_voiced.into());
        self.frames_to_keep = if is_voiced { PAUSE_FRAMES } else { self.frames_to_keep.saturating_sub(1) };
        if self.frames_to_keep > 0 {
            self.samples.extend(&frame.samples[BEFORE][..frame.length]);
            self.samples.drain(..self.samples.len().saturating_sub((KEPT_SECONDS * self.sample_rate) as usize));
        }
    }

    /// All that is kept, however little voice it holds. `None` before any sound.
    pub fn heard(&self) -> Option<Recording> {
        Recording::new(self.sample_rate.round() as u32, 1, self.samples.iter().copied().collect()).ok()
    }

    /// The samples and their rate, once they hold enough voice.
    pub fn recording(&self) -> Option<(Vec<f32>, u32)> {
        let recording = || (self.samples.iter().copied().collect(), self.sample_rate.round() as u32);
        (self.voiced_frames >= LEAST_VOICED_FRAMES).then(recording)
    }
}
