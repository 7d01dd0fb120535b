//! A whole recording in memory, for the jobs that must look back and forth in it.

use epiglot_engine::internal::{SpeakerMeter, Voice};
use epiglot_engine::{Analyzer, Curves, Findings, Latency, Renderer, Settings, Setup, SetupError};

use crate::progress::{Cancelled, Progress};

/// Samples at a rate and with a number of channels that the engine takes.
#[derive(Clone)]
pub struct Recording {
    /// The channels' samples, interleaved.
    pub samples: Vec<f32>,
    sample_rate: u32,
    channels: usize,
    setup: Setup,
}

impl Recording {
    /// A recording of interleaved `samples`. Any that are not finite become silence.
    pub fn new(sample_rate: u32, channels: usize, mut samples: Vec<f32>) -> Result<Self, SetupError> {
        let setup = Setup::new(sample_rate.into(), channels, Latency::Offline)?;
        samples.iter_mut().filter(|sample| !sample.is_finite()).for_each(|sample| *sample = 0.0);
        Ok(Self { samples, sample_rate, channels, setup })
    }

    /// A recording of other `samples` in the same format.
    pub(crate) fn with(&self, samples: Vec<f32>) -> Self {
        Self { samples, ..*self }
    }

    /// The number of frames in a second.
    pub fn sample_rate(&self) -> u32 {
        self.sample_rate
    }

    /// The number of channels.
    pub fn channels(&self) -> usize {
        self.channels
    }

    /// The sample rate, for arithmetic.
    pub(crate) fn rate(&self) -> f64 {
        self.sample_rate.into()
    }

    /// The length in frames, each of which has a sample of every channel.
    pub fn frames(&self) -> usize {
        self.samples.len() / self.channels
    }

    /// The length in seconds.
    pub fn seconds(&self) -> f64 {
        self.frames() as f64 / self.rate()
    }

    /// The whole number of frames that is nearest to `seconds`.
    pub fn frames_in(&self, seconds: f64) -> usize {
        (seconds * self.rate()).round() as usize
    }

    /// The samples of up to `frames` frames from frame `start`.
    pub fn span(&self, start: usize, frames: usize) -> &[f32] {
        let index = |frame: usize| frame.min(self.frames()) * self.channels;
        &self.samples[index(start)..index(start + frames)]
    }

    /// The samples of one channel.
    pub(crate) fn channel(&self, index: usize) -> Vec<f32> {
        self.samples.iter().skip(index).step_by(self.channels).copied().collect()
    }

    /// Finds the pitch and the epochs.
    pub fn analyze(&self, progress: Progress) -> Result<Findings, Cancelled> {
        self.analyze_by(Analyzer::new(self.setup), progress)
    }

    /// Finds the pitch, the epochs and the formants.
    pub(crate) fn analyze_with_formants(&self, progress: Progress) -> Result<Findings, Cancelled> {
        self.analyze_by(Analyzer::new(self.setup).with_formants(), progress)
    }

    fn analyze_by(&self, mut analyzer: Analyzer, progress: Progress) -> Result<Findings, Cancelled> {
        let mut findings = Findings::default();
        self.for_each_second(|samples| analyzer.process(samples, &mut findings), progress)?;
        analyzer.finish(&mut findings);
        Ok(findings)
    }

    /// The last few speakers, the latest first.
    pub(crate) fn voices(&self, progress: Progress) -> Result<Vec<Voice>, Cancelled> {
        let mut meter = SpeakerMeter::new(self.setup);
        self.for_each_second(|samples| meter.process(samples), progress)?;
        Ok(meter.voices())
    }

    /// The recording as the engine changes it, lined up with the original.
    pub fn render(&self, settings: &Settings, curves: Curves, progress: Progress) -> Result<Self, Cancelled> {
        let (mut renderer, mut rendered) = (Renderer::new(self.setup, settings).with_curves(curves), Vec::new());
        self.for_each_second(|samples| renderer.process(samples, &mut rendered), progress)?;
        renderer.finish(&mut rendered);
        Ok(self.with(rendered))
    }

    /// Hands the samples to `process` a second at a time, and tells `progress` after each.
    fn for_each_second(&self, mut process: impl FnMut(&[f32]), progress: Progress) -> Result<(), Cancelled> {
        let seconds = self.samples.chunks(self.frames_in(1.0) * self.channels);
        let count = seconds.len() as f64;
        for (samples, done) in seconds.zip(1_u32..) {
            process(samples);
            progress(f64::from(done) / count)?;
        }
        Ok(())
    }
}

/// The power of `samples` against full scale, and −120 dB for none.
pub fn level_db(samples: &[f32]) -> f32 {
    let energy: f32 = samples.iter().map(|sample| sample * sample).sum();
    10.0 * (energy / samples.len().max(1) as f32).max(1e-12).log10()
}
