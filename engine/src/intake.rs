//! Feeds a recording to the history and the analysis, a tick at a time.

use crate::Setup;
use crate::analysis::Analysis;
use crate::history::History;

pub struct Intake {
    pub history: History,
    pub analysis: Analysis,
    channels: usize,
    tick: usize,
    /// Interleaved samples that do not fill a tick yet.
    waiting: Vec<f32>,
    received_samples: u64,
}

impl Intake {
    pub fn new(setup: &Setup) -> Self {
        Self {
            history: History::new(setup, setup.reach_seconds()),
            analysis: Analysis::new(setup, setup.reach_seconds()),
            channels: setup.channels,
            tick: setup.tick_samples(),
            waiting: Vec::new(),
            received_samples: 0,
        }
    }

    /// The frames of the recording so far.
    pub fn length(&self) -> u64 {
        self.received_samples / self.channels as u64
    }

    /// Takes interleaved samples off the front of `input`, and tells whether they completed a tick.
    pub fn take(&mut self, input: &mut &[f32]) -> bool {
        let whole = self.tick * self.channels;
        let taken;
        (taken, *input) = input.split_at(input.len().min(whole - self.waiting.len()));
        self.waiting.extend_from_slice(taken);
        self.received_samples += taken.len() as u64;
        let complete = self.waiting.len() == whole;
        if complete {
            self.pad();
        }
        complete
    }

    /// Completes a tick with silence.
    pub fn pad(&mut self) {
        for channel in 0..self.channels {
            self.history.extend(channel, self.tick, self.waiting.iter().copied().skip(channel).step_by(self.channels));
        }
        self.waiting.clear();
        self.analysis.process(self.history.channels());
    }
}
