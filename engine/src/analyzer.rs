//! What the engine finds in a recording.

use crate::Setup;
use crate::analysis::front_end::FrontEnd;

/// The pitch at one moment.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct PitchFrame {
    /// From the start of the recording.
    pub seconds: f64,
    /// `None` where it is unvoiced, or its pitch is in doubt.
    pub hertz: Option<f32>,
}

/// One glottal closure.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct PitchMark {
    /// From the start of the recording.
    pub seconds: f64,
    /// The length of the period that ends here.
    pub period_seconds: f64,
}

/// What an [`Analyzer`] has found, in order of time.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Findings {
    /// About every 4 ms.
    pub pitch: Vec<PitchFrame>,
    /// One for each voiced period.
    pub epochs: Vec<PitchMark>,
}

/// Finds the pitch and epochs of a recording that is fed to it piece by piece, with the look-ahead of its [`Setup`].
pub struct Analyzer {
    rate: f64,
    look_ahead: f64,
    front_end: FrontEnd,
    next_frame: i64,
    next_epoch: i64,
}

impl Analyzer {
    /// Starts a recording.
    pub fn new(setup: Setup) -> Self {
        let look_ahead = setup.look_ahead_samples() as f64;
        Self { rate: setup.rate, look_ahead, front_end: FrontEnd::new(&setup, 0.0), next_frame: 0, next_epoch: 0 }
    }

    /// Takes interleaved samples, and appends what is settled to `findings`.
    pub fn process(&mut self, mut input: &[f32], findings: &mut Findings) {
        while self.front_end.take(&mut input, false) {
            self.report(findings);
        }
    }

    /// Appends the rest.
    pub fn finish(mut self, findings: &mut Findings) {
        let end = self.front_end.length() as f64 + self.look_ahead + 0.05 * self.rate;
        while (self.front_end.history.end() as f64) < end {
            self.front_end.pad(false);
            self.report(findings);
        }
    }

    fn report(&mut self, findings: &mut Findings) {
        let (frames, epochs) = (&self.front_end.analysis.frames, &self.front_end.analysis.epochs);
        let length = self.front_end.length() as f64;
        let settled = (self.front_end.history.end() as f64 - self.look_ahead).min(length);
        while frames.position_of(self.next_frame) < settled {
            let frame = frames.get(self.next_frame);
            let hertz = frame.is_surely_voiced().then(|| self.rate as f32 / frame.period);
            findings.pitch.push(PitchFrame { seconds: frames.position_of(self.next_frame) / self.rate, hertz });
            self.next_frame += 1;
        }
        while let Some(epoch) = epochs.journal.get(self.next_epoch) {
            let closure = epoch.position + f64::from(epoch.to_closure);
            if (0.0..length).contains(&closure) {
                let period_seconds = f64::from(epoch.period) / self.rate;
                findings.epochs.push(PitchMark { seconds: closure / self.rate, period_seconds });
            }
            self.next_epoch += 1;
        }
    }
}
