//! Chooses when and where the tape jumps, to stay near the planned position while it runs at its own speed.
//!
//! Jumps come at random distances, so that repeated noise has no period to buzz at. A burst, and the start of an
//! unvoiced sound, is played once and whole.

use fastrand::Rng;

use crate::Setup;
use crate::analysis::{Analysis, CORE_SECONDS};

/// How much is played without a splice after the start of a burst or the end of voicing.
const WHOLE_SECONDS: f64 = 0.027;
/// The tape never strays farther than this from the plan.
const FARTHEST_SECONDS: f64 = 0.022;
/// A shorter jump gains too little for the comb filter that it makes.
const SHORTEST_JUMP_SECONDS: f64 = 0.0015;
const SEED: u64 = 1;
/// The most that the tape strays before an ordinary jump. More means fewer splices and looser timing.
const STRAY_SECONDS: f64 = 0.006;
/// The least of `STRAY_SECONDS` that a jump waits for.
const LEAST_TOLERANCE_SHARE: f64 = 0.4;
/// The further share of `STRAY_SECONDS` of which each jump waits for a random part.
const RANDOM_TOLERANCE_SHARE: f64 = 0.6;
/// A head that is ahead of the plan jumps back once a run is within this many lengths of a splice.
const VOICE_MARGIN_FADES: f64 = 2.0;
/// A burst that the head has passed holds up a forward jump for at most this many lengths of a splice.
const BURST_GUARD_FADES: f64 = 3.0;

pub struct Splicer {
    rate: f64,
    random: Rng,
    /// How far the tape may stray before the next jump, in samples. Zero until it has been drawn.
    tolerance: f64,
}

/// Where the tape is and should be, in the source.
#[derive(Clone, Copy)]
pub struct Course {
    pub head: f64,
    pub planned: f64,
    /// The position that the head must not be left past, or it would catch up with the input.
    pub limit: f64,
    /// How much of the source a splice takes.
    pub fade: f64,
}

impl Splicer {
    pub fn new(setup: &Setup) -> Self {
        Self { rate: setup.rate, random: Rng::with_seed(SEED), tolerance: 0.0 }
    }

    pub fn reset(&mut self) {
        self.random = Rng::with_seed(SEED);
        self.tolerance = 0.0;
    }

    /// Where the tape should jump to, if anywhere.
    pub fn next(&mut self, analysis: &Analysis, course: Course) -> Option<f64> {
        if self.tolerance == 0.0 {
            self.tolerance =
                STRAY_SECONDS * self.rate * (LEAST_TOLERANCE_SHARE + RANDOM_TOLERANCE_SHARE * self.random.f64());
        }
        let Course { head, planned, limit, .. } = course;
        let (lead, shortest) = (head - planned, SHORTEST_JUMP_SECONDS * self.rate);
        let urgent = head > limit
            || lead.abs() > FARTHEST_SECONDS * self.rate
            || (lead > 0.0 && Self::is_early_for_voice(analysis, course));
        if !urgent && lead.abs() < self.tolerance {
            return None;
        }
        let wanted =
            planned.min(limit - shortest) - self.tolerance.copysign(lead.max(head - limit)) * self.random.f64();
        let wanted = wanted.min(limit - shortest);
        let whole = if urgent { CORE_SECONDS } else { WHOLE_SECONDS } * self.rate;
        let mut target = Self::nearest_to(wanted, analysis, course, whole);
        if !urgent && wanted < head {
            target = target.max(self.after_voicing(analysis, head).min(head));
        }
        if head > limit {
            target = target.min(limit - shortest);
        } else if (target - head).abs() < shortest {
            return None;
        }
        self.tolerance = 0.0;
        Some(target)
    }

    /// Whether the tape can jump to the planned position without harm to a burst.
    pub fn may_rejoin(&self, analysis: &Analysis, course: Course) -> bool {
        Self::nearest_to(course.planned, analysis, course, CORE_SECONDS * self.rate) == course.planned
    }

    /// Whether the head is about to reach a vowel before the plan does. That would let the vowel's old pitch through,
    /// and start its pulses too soon.
    fn is_early_for_voice(
        Analysis { frames, epochs, .. }: &Analysis,
        Course { head, planned, fade, .. }: Course,
    ) -> bool {
        let next_mark = epochs.journal.get(epochs.first_after(planned)).filter(|_| epochs.bracket(planned).is_none());
        next_mark.is_some_and(|mark| mark.position - f64::from(mark.period) < head + VOICE_MARGIN_FADES * fade)
            || (frames.at(head + frames.hop).is_voiced() && !frames.at(planned).is_voiced())
    }

    /// How far the head can jump toward `wanted` while the first `whole` samples of each burst are played once.
    fn nearest_to(wanted: f64, analysis: &Analysis, Course { head, fade, .. }: Course, whole: f64) -> f64 {
        if wanted < head {
            let last = analysis.bursts.within(wanted - whole..head + fade).next_back();
            last.map_or(wanted, |start| (start + whole).min(head))
        } else {
            let first = analysis.bursts.within(head - whole.min(BURST_GUARD_FADES * fade)..wanted + fade).next();
            first.map_or(wanted, |start| (start - fade).max(head))
        }
    }

    /// The position by which the start of the present unvoiced sound has been played, or `f64::MIN` if no voicing has
    /// just ended.
    fn after_voicing(&self, Analysis { frames, .. }: &Analysis, head: f64) -> f64 {
        let whole = WHOLE_SECONDS * self.rate;
        let recent = frames.number_at(head - whole - FARTHEST_SECONDS * self.rate)..=frames.number_at(head) + 1;
        let ends = |&number: &i64| frames.get(number - 1).is_voiced() && !frames.get(number).is_voiced();
        recent.rev().find(ends).map_or(f64::MIN, |number| frames.position_of(number - 1) + whole)
    }
}
