//! The input and what has been found in it, which every driver of the engine needs.

use super::guide::Guide;
use super::history::History;
use super::stages::Analysis;
use crate::Setup;
use crate::dsp::ring::Ring;

pub struct FrontEnd {
    pub history: History,
    pub analysis: Analysis,
    pub guide: Guide,
    setup: Setup,
    /// Interleaved samples of a recording that do not fill a tick yet.
    waiting: Vec<f32>,
    received_samples: u64,
}

impl FrontEnd {
    /// A front end that keeps enough of the past for a lag of `lag_seconds`.
    pub fn new(setup: &Setup, lag_seconds: f64) -> Self {
        let kept_seconds = lag_seconds + setup.reach_seconds();
        Self {
            history: History::new(setup, kept_seconds),
            analysis: Analysis::new(setup, kept_seconds),
            guide: Guide::new(setup, kept_seconds),
            setup: *setup,
            waiting: Vec::new(),
            received_samples: 0,
        }
    }

    /// Forgets all sound. `setup` may differ from the first in its latency.
    pub fn reset(&mut self, setup: &Setup) {
        self.setup = *setup;
        self.history.reset();
        self.analysis.reset(setup);
        self.guide.reset();
    }

    /// The channels that carry the voice: all, or the left one while the right is a guide.
    pub fn voice(&self, guided: bool) -> &[Ring] {
        &self.history.channels()[..self.voice_channels(guided)]
    }

    fn voice_channels(&self, guided: bool) -> usize {
        if guided { 1 } else { self.setup.channels }
    }

    /// Analyses the tick that the history has just been given.
    pub fn analyse(&mut self, guided: bool) {
        self.analysis.process(&self.history.channels()[..self.voice_channels(guided)]);
        if guided { self.guide.process(&self.setup, &self.history) } else { self.guide.reset() }
    }

    /// The length of the recording so far, in samples of one channel.
    pub fn length(&self) -> u64 {
        self.length_with(0)
    }

    /// The length that the recording will have after `samples` more interleaved samples.
    pub fn length_with(&self, samples: usize) -> u64 {
        (self.received_samples + samples as u64) / self.setup.channels as u64
    }

    /// Takes interleaved samples off the front of `input`, and tells whether they completed a tick.
    pub fn take(&mut self, input: &mut &[f32], guided: bool) -> bool {
        let whole = self.setup.tick_samples() * self.setup.channels;
        let taken;
        (taken, *input) = input.split_at(input.len().min(whole - self.waiting.len()));
        self.waiting.extend_from_slice(taken);
        self.received_samples += taken.len() as u64;
        let complete = self.waiting.len() == whole;
        if complete {
            self.pad(guided);
        }
        complete
    }

    /// Completes a tick of a recording with silence, and analyses it.
    pub fn pad(&mut self, guided: bool) {
        for channel in 0..self.setup.channels {
            let samples = self.waiting.iter().copied().skip(channel).step_by(self.setup.channels);
            self.history.extend(channel, self.setup.tick_samples(), samples);
        }
        self.waiting.clear();
        self.analyse(guided);
    }
}
