//! Chooses when and where the tape jumps, to stay near the planned position while it runs at its own speed.
//!
//! Jumps come at random distances, so that repeated noise has no period to buzz at. A burst, and the start of an
//! unvoiced sound, is played once and whole.

use fastrand::Rng;

use crate::Setup;
use crate::analysis::Frames;

/// What is played whole after a burst or the end of voicing.
const WHOLE_SECONDS: f64 = 0.027;
/// The tape never strays farther than this from the plan.
const FARTHEST_SECONDS: f64 = 0.022;
/// A shorter jump gains too little for the comb filter that it makes.
const SHORTEST_JUMP_SECONDS: f64 = 0.0015;
const SEED: u64 = 1;
/// The most that the tape strays before an ordinary jump. More means fewer splices and looser timing.
const STRAY_SECONDS: f64 = 0.006;

pub struct Splicer {
    rate: f64,
    random: Rng,
    /// How far the tape may stray before the next jump.
    tolerance: f64,
}

impl Splicer {
    pub fn new(setup: &Setup) -> Self {
        Self { rate: setup.rate, random: Rng::with_seed(SEED), tolerance: 0.0 }
    }

    pub fn reset(&mut self) {
        (self.random, self.tolerance) = (Rng::with_seed(SEED), 0.0);
    }

    /// Where a tape at `head` should jump to, if anywhere. It must not be left past `limit`.
    pub fn next(&mut self, frames: &Frames, head: f64, planned: f64, limit: f64) -> Option<f64> {
        if self.tolerance == 0.0 {
            self.tolerance = STRAY_SECONDS * self.rate * (0.4 + 0.6 * self.random.f64());
        }
        let (lead, shortest) = (head - planned, SHORTEST_JUMP_SECONDS * self.rate);
        // Running early into a vowel would let its old pitch through.
        let urgent = head > limit
            || lead.abs() > FARTHEST_SECONDS * self.rate
            || (lead > shortest && frames.at(head + frames.hop).is_voiced() && !frames.at(planned).is_voiced());
        if !urgent && lead.abs() < self.tolerance {
            return None;
        }
        let wanted =
            planned.min(limit - shortest) - self.tolerance.copysign(lead.max(head - limit)) * self.random.f64();
        let target = match (urgent, lead > 0.0) {
            (true, _) => wanted.min(limit - shortest),
            (false, true) => Some(wanted.max(self.repeatable_from(frames, head))).filter(|to| head - to > shortest)?,
            (false, false) => Some(wanted.min(self.skippable_until(frames, head, wanted).min(limit)))
                .filter(|to| to - head > shortest)?,
        };
        self.tolerance = 0.0;
        Some(target)
    }

    fn repeatable_from(&self, frames: &Frames, head: f64) -> f64 {
        let whole = WHOLE_SECONDS * self.rate;
        let recent = frames.number_at(head - whole - FARTHEST_SECONDS * self.rate)..=frames.number_at(head) + 1;
        let starts = |&number: &i64| {
            let frame = frames.get(number);
            frame.burst || (frames.get(number - 1).is_voiced() && !frame.is_voiced())
        };
        recent.rev().find(starts).map_or(f64::MIN, |number| frames.position_of(number - 1) + whole)
    }

    fn skippable_until(&self, frames: &Frames, head: f64, wanted: f64) -> f64 {
        let mut near = frames.number_at(head - 0.5 * WHOLE_SECONDS * self.rate)..=frames.number_at(wanted) + 1;
        near.find(|&number| frames.get(number).burst)
            .map_or(f64::MAX, |number| frames.position_of(number) - 1.5 * frames.hop)
    }
}
