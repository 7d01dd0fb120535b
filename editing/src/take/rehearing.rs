//! What happens to a take when a part of it plays again: the same sound leaves it as it is, and other sound replaces it.
//!
//! No two playbacks measure quite the same, and new slots would part into other notes. So new slots wait, and are
//! written only once the engine's own test says that they are another sound.

use std::collections::VecDeque;

use epiglot_engine::internal::{Belief, Features, Precision, SlotSound, WARM_UP_SLOTS, evidence};

/// The most slots that wait.
const MOST_WAITING_SLOTS: usize = 1000;
/// The evidence of silence where there was sound.
const SILENCE_EVIDENCE: f32 = -1.0;

/// The evidence that `heard` is the `saved` sound, for a picture. Here silence is other sound too.
pub fn heard_evidence(heard: &Features, saved: &Features) -> f32 {
    let is_gone = heard.sound.is_silent() && !saved.sound.is_quiet();
    if is_gone { SILENCE_EVIDENCE } else { evidence(heard, saved, Precision::Exact) }
}

/// One slot, as the take had it and as it has been heard again.
#[derive(Clone, Copy)]
struct Pair {
    old: SlotSound,
    new: SlotSound,
}

/// The latest run of playback over slots that had been heard before.
#[derive(Clone, Default)]
pub struct Rehearing {
    /// The number of the slot after the latest.
    end: i64,
    pairs: VecDeque<Pair>,
    belief: Belief,
}

impl Rehearing {
    /// Takes the `new` sound of the slot at `index`, which held `old`. Gives the slots that are to be written.
    pub fn next(&mut self, index: i64, old: SlotSound, new: SlotSound) -> impl Iterator<Item = (i64, SlotSound)> {
        if std::mem::replace(&mut self.end, index + 1) != index {
            (self.pairs, self.belief) = Default::default();
        } else if self.pairs.len() == MOST_WAITING_SLOTS {
            self.pairs.pop_front();
        }
        self.pairs.push_back(Pair { old, new });
        let (pairs, latest) = (&self.pairs, self.pairs.len() as i64 - 1);
        let side = |pick: fn(&Pair) -> SlotSound| Features::of(|at| pick(&pairs[at.max(0) as usize]), latest);
        let is_warm = latest >= WARM_UP_SLOTS;
        let turned = is_warm.then(|| self.belief.next(heard_evidence(&side(|pair| pair.new), &side(|pair| pair.old))));
        // A turn that reaches back to the warm-up takes that along.
        let back = |slots: i64| if slots + WARM_UP_SLOTS > latest { latest + 1 } else { slots };
        let (holds, count) = (self.belief.holds, turned.flatten().map_or(i64::from(!self.belief.holds), back));
        let written = pairs.iter().rev().take(count as usize).map(move |pair| if holds { pair.old } else { pair.new });
        (0..).map(move |back| index - back).zip(written)
    }
}
