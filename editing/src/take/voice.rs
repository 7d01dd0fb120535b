//! The latest of the user's own voice, without its long pauses, for matching it to another.

use std::collections::VecDeque;

use crate::monitor::{BEFORE, MonitorFrame};

const KEPT_SECONDS: f32 = 30.0;
/// With less, a match says more of the words than of the speaker.
const LEAST_VOICED_FRAMES: u32 = 200;
/// The sound is kept for this long after the voice.
const PAUSE_FRAMES: u8 = 30;

#[derive(Default)]
pub struct RecentVoice {
    samples: VecDeque<f32>,
    sample_rate: f32,
    voiced_frames: u32,
    frames_to_keep: u8,
}

impl RecentVoice {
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

    /// The samples and their rate, once there are enough.
    pub fn recording(&self) -> Option<(Vec<f32>, u32)> {
        let recording = || (self.samples.iter().copied().collect(), self.sample_rate.round() as u32);
        (self.voiced_frames >= LEAST_VOICED_FRAMES).then(recording)
    }
}
