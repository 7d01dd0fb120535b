//! What the engine finds in a recording: the analysis stage alone, with its findings in seconds and hertz.

use crate::Setup;
use crate::analysis::formants::{FormantTracker, STEP_FRAMES};
use crate::analysis::front_end::FrontEnd;

/// The silence that follows a recording beyond the look-ahead, so that its last frames and epochs are found.
const TAIL_SECONDS: f64 = 0.05;

/// The pitch at one moment.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct PitchFrame {
    /// The time from the start of the recording.
    pub seconds: f64,
    /// The pitch; `None` where the sound is unvoiced, or its pitch is in doubt.
    pub hertz: Option<f32>,
}

/// One glottal closure.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct PitchMark {
    /// The time from the start of the recording.
    pub seconds: f64,
    /// The length of the period that ends here.
    pub period_seconds: f64,
}

/// The formants at one moment.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct FormantFrame {
    /// The time from the start of the recording.
    pub seconds: f64,
    /// The first three formants; `None` where the sound is unvoiced.
    pub hertz: Option<[f32; 3]>,
}

/// What an [`Analyzer`] has found, in order of time.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Findings {
    /// The pitch, about every 4 ms.
    pub pitch: Vec<PitchFrame>,
    /// One mark for each voiced period.
    pub epochs: Vec<PitchMark>,
    /// The formants, about every 8 ms, from an analyzer [with formants](Analyzer::with_formants).
    pub formants: Vec<FormantFrame>,
}

/// Finds the pitch and epochs of a recording that is fed to it piece by piece, with the look-ahead of its [`Setup`].
pub struct Analyzer {
    rate: f64,
    look_ahead_samples: f64,
    front_end: FrontEnd,
    formants: Option<FormantTracker>,
    next_frame: i64,
    next_epoch: i64,
}

impl Analyzer {
    /// Starts a recording.
    pub fn new(setup: Setup) -> Self {
        let look_ahead_samples = setup.look_ahead_samples() as f64;
        Self {
            rate: setup.rate,
            look_ahead_samples,
            front_end: FrontEnd::new(&setup, 0.0),
            formants: None,
            next_frame: 0,
            next_epoch: 0,
        }
    }

    /// Finds the formants too.
    #[must_use]
    pub fn with_formants(mut self) -> Self {
        self.formants = Some(FormantTracker::new(self.rate));
        self
    }

    /// Takes interleaved samples, and appends what is settled to `findings`.
    pub fn process(&mut self, mut input: &[f32], findings: &mut Findings) {
        while self.front_end.take(&mut input, false) {
            self.report(findings);
        }
    }

    /// Ends the recording, and appends the rest of its findings.
    pub fn finish(mut self, findings: &mut Findings) {
        let end = self.front_end.length() as f64 + self.look_ahead_samples + TAIL_SECONDS * self.rate;
        while (self.front_end.history.end() as f64) < end {
            self.front_end.pad(false);
            self.report(findings);
        }
    }

    /// Appends the frames that are a look-ahead old, and every new epoch.
    fn report(&mut self, findings: &mut Findings) {
        let (frames, epochs) = (&self.front_end.analysis.frames, &self.front_end.analysis.epochs);
        let length = self.front_end.length() as f64;
        let settled = (self.front_end.history.end() as f64 - self.look_ahead_samples).min(length);
        while frames.position_of(self.next_frame) < settled {
            let frame = frames.get(self.next_frame);
            let hertz = frame.is_surely_voiced().then(|| self.rate as f32 / frame.period);
            let position = frames.position_of(self.next_frame);
            findings.pitch.push(PitchFrame { seconds: position / self.rate, hertz });
            if let Some(tracker) = self.formants.as_mut().filter(|_| self.next_frame % STEP_FRAMES == 0) {
                let found = hertz.map(|pitch| tracker.next_at(self.front_end.voice(false), position, pitch).hertz);
                if found.is_none() {
                    tracker.reset();
                }
                let hertz = found.map(|[first, second, third, _]| [first, second, third]);
                findings.formants.push(FormantFrame { seconds: position / self.rate, hertz });
            }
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
