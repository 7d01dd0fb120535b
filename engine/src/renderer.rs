//! The engine for whole recordings, whose length may change.

use crate::intake::Intake;
use crate::output::Output;
use crate::prosody::{FileTime, Plan, Prosody};
use crate::synthesis::Synthesis;
use crate::{Settings, Setup};

/// Changes a recording that is fed to it piece by piece, in bounded memory.
///
/// The output is lined up with the input, and is round(length × duration) frames long. Mix and Bypass blend with the
/// original voice at the new rate.
pub struct Renderer {
    settings: Settings,
    duration: f64,
    look_ahead: f64,
    intake: Intake,
    time: FileTime,
    prosody: Prosody,
    wet: (Synthesis, Vec<Vec<f32>>),
    dry: Option<(Synthesis, Vec<Vec<f32>>)>,
    output: Output,
}

impl Renderer {
    /// The settings hold for the whole recording.
    pub fn new(setup: Setup, settings: &Settings) -> Self {
        let settings = settings.held();
        // The decimal that was meant: the nearest `f32` to 0.7 would make an hour two frames short.
        let duration = (f64::from(settings.duration) * 1e6).round() / 1e6;
        let synthesis = || (Synthesis::new(&setup), setup.tick_buffers());
        Self {
            settings,
            duration,
            look_ahead: setup.look_ahead_samples() as f64,
            intake: Intake::new(&setup),
            time: FileTime::new(&setup, duration),
            prosody: Prosody::new(&setup),
            wet: synthesis(),
            dry: (settings.bypass || settings.mix < 100.0).then(synthesis),
            output: Output::new(&setup),
        }
    }

    /// Takes interleaved samples, and appends the interleaved frames that are ready to `output`.
    pub fn process(&mut self, mut input: &[f32], output: &mut Vec<f32>) {
        while self.intake.take(&mut input) {
            self.render_ready(i64::MAX, output);
        }
    }

    /// Appends the rest.
    pub fn finish(mut self, output: &mut Vec<f32>) {
        let length = (self.intake.length() as f64 * self.duration).round() as i64;
        while self.time.time() < length {
            self.intake.pad();
            self.render_ready(length, output);
        }
    }

    /// Renders each tick whose look-ahead has arrived, up to output frame `end`.
    fn render_ready(&mut self, end: i64, output: &mut Vec<f32>) {
        let Intake { history, analysis, .. } = &self.intake;
        while self.time.position() + self.look_ahead <= history.end() as f64 && self.time.time() < end {
            let timing = self.time.next(&analysis.frames, self.duration);
            let plan = self.prosody.next(timing, &self.settings);
            let (synthesis, wet) = &mut self.wet;
            synthesis.process(history, analysis, &plan, wet);
            self.output.next(&self.settings);
            if let Some((synthesis, dry)) = &mut self.dry {
                synthesis.process(history, analysis, &Plan::unchanged(timing), dry);
            }
            for (channel, wet) in wet.iter_mut().enumerate() {
                self.output.mix(wet, self.dry.as_ref().map(|(_, dry)| dry[channel].as_slice()));
            }
            for time in timing.time.max(0)..self.time.time().min(end) {
                output.extend(wet.iter().map(|channel| channel[(time - timing.time) as usize]));
            }
        }
    }
}
