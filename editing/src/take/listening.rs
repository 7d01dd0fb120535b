//! The take of a recording. It is measured as a live engine would, so it has the syllables that a host's playback gives.

use epiglot_engine::internal::{HeardSlot, TakeMeter};
use epiglot_engine::{Latency, Setup};

use super::timeline::Take;
use crate::jobs::JobError;
use crate::monitor::Moment;
use crate::progress::Progress;
use crate::recording::Recording;

/// How much of a recording is heard between two reports of progress.
const STEP_SECONDS: f64 = 1.0;

/// Measures a recording that is fed to it piece by piece.
pub struct TakeListener {
    meter: TakeMeter,
    /// The slots so far, in order.
    heard: Vec<HeardSlot>,
}

impl TakeListener {
    /// Starts a recording.
    pub fn new(setup: Setup) -> Self {
        Self { meter: TakeMeter::new(setup), heard: Vec::new() }
    }

    /// Takes interleaved samples.
    pub fn process(&mut self, input: &[f32]) {
        self.meter.process(input, |slot| self.heard.push(slot));
    }

    /// The take, on a timeline that starts with the recording. It is whole, however long that is.
    pub fn finish(mut self) -> Take {
        self.meter.finish(|slot| self.heard.push(slot));
        Take::whole(self.heard.into_iter().map(Moment::from))
    }
}

impl Take {
    /// The take of `recording`, on a timeline that starts with it.
    pub fn of(recording: &Recording, progress: Progress) -> Result<Self, JobError> {
        let setup = Setup::new(recording.rate(), recording.channels(), Latency::Studio).map_err(JobError::unusable)?;
        let (mut listener, step) = (TakeListener::new(setup), recording.frames_in(STEP_SECONDS));
        for start in (0..recording.frames()).step_by(step) {
            listener.process(recording.span(start, step));
            progress(((start + step) as f64 / recording.frames() as f64).min(1.0))?;
        }
        Ok(listener.finish())
    }
}
