//! Feeds the frames of the analysis to the [`Turns`], with the envelopes and scores that those ask for.

use super::evidence::Voice;
use super::settled_frames::FrameCursor;
use super::turns::Turns;
use super::{long_term, typical};
use crate::Setup;
use crate::analysis::envelope::EnvelopeMeter;
use crate::analysis::front_end::FrontEnd;
use crate::analysis::tract::TractModel;

/// The means of measuring a speaker. It holds no knowledge, so it needs no reset.
pub struct Ear {
    meter: EnvelopeMeter,
    model: TractModel,
}

impl Ear {
    pub fn new(setup: &Setup) -> Self {
        typical::prepare();
        long_term::prepare();
        Self { meter: EnvelopeMeter::new(setup), model: TractModel::new() }
    }

    /// Takes the frames from `cursor` on into `turns`.
    pub(super) fn listen(
        &mut self,
        setup: &Setup,
        front_end: &FrontEnd,
        guided: bool,
        cursor: &mut FrameCursor,
        turns: &mut Turns,
    ) {
        for frame in cursor.advance(setup, &front_end.analysis.frames) {
            turns.add(frame, setup.rate, |hertz| {
                let envelope = self.meter.measure(front_end.voice(guided), frame.position, hertz);
                Some((envelope, self.model.scores(&envelope)))
            });
        }
    }
}

/// Measures the speakers of a recording that is fed to it piece by piece, as the live engine does.
pub struct SpeakerMeter {
    setup: Setup,
    front_end: FrontEnd,
    ear: Ear,
    cursor: FrameCursor,
    turns: Turns,
}

impl SpeakerMeter {
    /// Starts a recording.
    pub fn new(setup: Setup) -> Self {
        let (cursor, turns) = Default::default();
        Self { setup, front_end: FrontEnd::new(&setup, 0.0), ear: Ear::new(&setup), cursor, turns }
    }

    /// Takes interleaved samples.
    pub fn process(&mut self, mut input: &[f32]) {
        while self.front_end.take(&mut input, false) {
            self.ear.listen(&self.setup, &self.front_end, false, &mut self.cursor, &mut self.turns);
        }
    }

    /// The last few speakers, the latest first.
    pub fn voices(&self) -> Vec<Voice> {
        self.turns.voices().collect()
    }
}
