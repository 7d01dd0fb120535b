//! The pitch of the right channel, tracked only while it is followed.

use super::frames::Frames;
use super::history::History;
use super::stages::Analysis;
use crate::Setup;

pub struct Guide {
    analysis: Analysis,
    /// The input position at which tracking began.
    origin: Option<i64>,
}

impl Guide {
    pub fn new(setup: &Setup, kept_seconds: f64) -> Self {
        Self { analysis: Analysis::pitch_only(setup, kept_seconds), origin: None }
    }

    pub fn reset(&mut self) {
        self.origin = None;
    }

    /// Takes in the newest tick.
    pub fn process(&mut self, setup: &Setup, history: &History) {
        if self.origin.is_none() {
            self.analysis.reset(setup);
            self.origin = Some(history.end() - setup.tick_samples() as i64);
        }
        if let Some(right) = history.channels().get(1..2) {
            self.analysis.process(right);
        }
    }

    /// The guide's frames and the input position of the first, while the guide is tracked.
    pub fn frames(&self) -> Option<(&Frames, i64)> {
        Some((&self.analysis.frames, self.origin?))
    }
}
