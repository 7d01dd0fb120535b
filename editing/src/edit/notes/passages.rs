//! Cuts a passage out of the take, about a note that is edited for the first time.

use std::ops::Range;

use epiglot_engine::internal::{Match, Note, NoteEdit, Passage, Place};

use crate::edit::scene::Scene;
use crate::sheet::Block;

/// A pause this long always ends a passage.
const ENDING_PAUSE_SLOTS: i64 = 200;
/// A longer passage is cut at its longest pause. Longer gives notes more room to move, and makes each edit slower.
const LONGEST_SLOTS: i64 = 3000;
/// The most of a pause that a passage takes at each end: as much as an edge can be moved, and what it cannot squeeze.
const MARGIN_SLOTS: i64 = 130;

/// The passage about the block at `index`, which is in none yet: the passage, its place, and the blocks in it.
pub fn cut_about(index: usize, scene: &Scene) -> (Passage, Place, Range<usize>) {
    let (blocks, take) = (scene.sheet.blocks(), scene.heard.take);
    let members = members_about(index, scene);
    let (first, last) = (&blocks[members.start].slots, &blocks[members.end - 1].slots);
    let is_free = |slot: &i64| take.slot(*slot).is_heard && scene.sheet.heard_edits().place_at(*slot).is_none();
    let share = |gap: i64, other: &Block| if other.owner.is_some() { gap } else { gap / 2 }.min(MARGIN_SLOTS);
    let before = members.start.checked_sub(1).map(|before| &blocks[before]);
    let before = before.map_or(MARGIN_SLOTS, |other| share(first.start - other.slots.end, other));
    let after = blocks.get(members.end).map_or(MARGIN_SLOTS, |other| share(other.slots.start - last.end, other));
    let start = first.start - (first.start - before..first.start).rev().take_while(is_free).count() as i64;
    let slots = start..last.end + (last.end..last.end + after).take_while(is_free).count() as i64;

    let notes =
        blocks[members.clone()].iter().map(|block| Note { slots: block.slots.clone(), edit: NoteEdit::default() });
    let passage = Passage::new(start, slots.clone().map(|slot| take.slot(slot).sound).collect());
    let found = Match { passage: passage.id(), shift_seconds: 0.0 };
    (passage.with_notes(notes.collect()), Place { slots, found, is_seam: false }, members)
}

/// The indices of the blocks that go into one passage with that at `index`.
fn members_about(index: usize, scene: &Scene) -> Range<usize> {
    let blocks = scene.sheet.blocks();
    let gap_before = |next: usize| blocks[next - 1].slots.end..blocks[next].slots.start;
    let joins = |next: &usize| {
        let mut gap = gap_before(*next);
        blocks[next - 1..=*next].iter().all(|block| block.owner.is_none())
            && gap.end - gap.start < ENDING_PAUSE_SLOTS
            && gap.all(|slot| scene.heard.take.slot(slot).is_heard)
    };
    let start = index - (1..=index).rev().take_while(joins).count();
    let mut members = start..index + 1 + (index + 1..blocks.len()).take_while(joins).count();
    while blocks[members.end - 1].slots.end - blocks[members.start].slots.start > LONGEST_SLOTS {
        // Between equal pauses, the one nearest to the middle is taken.
        let middle = members.start.midpoint(members.end);
        let rank = |next: &usize| (gap_before(*next).count(), std::cmp::Reverse(next.abs_diff(middle)));
        let Some(cut) = (members.start + 1..members.end).max_by_key(rank) else { break };
        members = if index < cut { members.start..cut } else { cut..members.end };
    }
    members
}
