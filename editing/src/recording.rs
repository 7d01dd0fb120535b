//! A whole recording in memory, for the jobs that must look back and forth in it.

use std::path::Path;

use epiglot_engine::{Analyzer, Curves, Findings, Latency, Renderer, Settings, Setup};

use crate::{AudioFormat, AudioReader, Error, length};

#[derive(Clone)]
pub struct Recording {
    pub format: AudioFormat,
    /// Interleaved.
    pub samples: Vec<f32>,
    setup: Setup,
}

impl Recording {
    /// Refuses a file that is longer than `job` takes, without holding any of it. A pipe passes.
    pub fn check_length(path: &Path, most_minutes: usize, job: &str) -> Result<(), Error> {
        if length::exceeds(path, 60.0 * most_minutes as f64) { Err(too_long(path, most_minutes, job)) } else { Ok(()) }
    }

    /// Stops reading as soon as the file proves longer than `job` takes. The reader has the metadata and warnings.
    pub fn read(path: &Path, most_minutes: usize, job: &str) -> Result<(Self, AudioReader), Error> {
        let mut reader = AudioReader::open(path)?;
        let mut recording = Self::empty(path, reader.format())?;
        let most = recording.frames_in(60.0 * most_minutes as f64) * recording.format.channels;
        while let Some(block) = reader.next_block()? {
            recording.samples.extend_from_slice(block);
            if recording.samples.len() > most {
                return Err(too_long(path, most_minutes, job));
            }
        }
        recording.samples.iter_mut().filter(|sample| !sample.is_finite()).for_each(|sample| *sample = 0.0);
        Ok((recording, reader))
    }

    pub fn empty(path: &Path, format: AudioFormat) -> Result<Self, Error> {
        let setup = format.setup(path, Latency::Offline)?;
        Ok(Self { format, samples: Vec::new(), setup })
    }

    /// Other samples in the same format.
    pub fn with(&self, samples: Vec<f32>) -> Self {
        Self { samples, ..*self }
    }

    pub fn rate(&self) -> f64 {
        self.format.sample_rate.into()
    }

    pub fn frames(&self) -> usize {
        self.samples.len() / self.format.channels
    }

    pub fn seconds(&self) -> f64 {
        self.frames() as f64 / self.rate()
    }

    pub fn frames_in(&self, seconds: f64) -> usize {
        (seconds * self.rate()).round() as usize
    }

    /// The samples of up to `frames` frames from frame `start`.
    pub fn span(&self, start: usize, frames: usize) -> &[f32] {
        let index = |frame: usize| frame.min(self.frames()) * self.format.channels;
        &self.samples[index(start)..index(start + frames)]
    }

    pub fn analyze(&self, progress: impl FnMut(f64)) -> Findings {
        self.analyze_by(Analyzer::new(self.setup), progress)
    }

    pub fn analyze_with_formants(&self) -> Findings {
        self.analyze_by(Analyzer::new(self.setup).with_formants(), |_| {})
    }

    fn analyze_by(&self, mut analyzer: Analyzer, progress: impl FnMut(f64)) -> Findings {
        let mut findings = Findings::default();
        self.for_each_second(|samples| analyzer.process(samples, &mut findings), progress);
        analyzer.finish(&mut findings);
        findings
    }

    pub fn render(&self, settings: &Settings, curves: Curves, progress: impl FnMut(f64)) -> Self {
        let (mut renderer, mut rendered) = (Renderer::new(self.setup, settings).with_curves(curves), Vec::new());
        self.for_each_second(|samples| renderer.process(samples, &mut rendered), progress);
        renderer.finish(&mut rendered);
        self.with(rendered)
    }

    fn for_each_second(&self, mut process: impl FnMut(&[f32]), mut progress: impl FnMut(f64)) {
        let seconds = self.samples.chunks(self.frames_in(1.0) * self.format.channels);
        let count = seconds.len() as f64;
        for (samples, done) in seconds.zip(1_u32..) {
            process(samples);
            progress(f64::from(done) / count);
        }
    }
}

fn too_long(path: &Path, most_minutes: usize, job: &str) -> Error {
    Error::read(path, format!("it is longer than the {most_minutes} minutes that {job} takes"))
}

/// The power of `samples` against full scale, and −120 dB for none.
pub fn level_db(samples: &[f32]) -> f32 {
    let energy: f32 = samples.iter().map(|sample| sample * sample).sum();
    10.0 * (energy / samples.len().max(1) as f32).max(1e-12).log10()
}
