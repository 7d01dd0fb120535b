//! Which parts of a place still hold its passage, going by what was last heard there.
//!
//! The engine decides this for itself as it plays. Here the same test runs on the take, for the picture.

use std::ops::Range;

use epiglot_engine::internal::{Belief, Features, Passage, Place, WARM_UP_SLOTS};

use crate::take::{Take, heard_evidence};

/// The stretches of `place` in which the take is `passage`, or has not been heard.
pub fn stretches(take: &Take, place: &Place, passage: &Passage) -> Vec<Range<i64>> {
    let (mut belief, mut start, mut stretches) = (Belief::default(), place.slots.start, Vec::new());
    let mut heard_slots = 0;
    for slot in place.slots.clone() {
        heard_slots = if take.slot(slot).is_heard { heard_slots + 1 } else { 0 };
        let saved = place.found.features(passage, slot).filter(|_| heard_slots > WARM_UP_SLOTS);
        let heard = Features::of(|slot| take.slot(slot).sound, slot);
        let Some(turned) = belief.next(saved.map_or(0.0, |saved| heard_evidence(&heard, &saved))) else { continue };
        let turn = (slot + 1 - turned).max(stretches.last().map_or(start, |last: &Range<i64>| last.end));
        if belief.holds { start = turn } else { stretches.push(start..turn) }
    }
    stretches.extend(belief.holds.then_some(start..place.slots.end));
    stretches
}
