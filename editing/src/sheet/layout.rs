//! The blocks of a sheet: the notes of each edited passage where it was heard, and the take's own syllables elsewhere.

use std::collections::HashSet;
use std::ops::Range;

use epiglot_engine::NoteEdits;
use epiglot_engine::internal::{Match, Note, NoteEdit, Passage, Place};

use super::presence;
use crate::take::{PAGE_SLOTS, Slot, Syllable, Take, seconds_of, slot_at};

/// Sound without a pitch that stays this far under the take's peak is the room or a soft breath, and gets no block.
const FAINTEST_UNPITCHED_DB: f32 = 27.0;

/// A note or a syllable on the song's timeline.
#[derive(Clone, Debug)]
pub struct Block {
    /// The slots of the song in which the block is sung. Their start is the name by which a selection knows it.
    pub slots: Range<i64>,
    /// The seconds in which the block comes out, with its edges moved.
    pub span: [f64; 2],
    /// The median of the sung pitch. `None` if the block is creaky or whispered.
    pub sung_note: Option<f32>,
    /// What has been done to the block.
    pub edit: NoteEdit,
    /// The block's passage, and its index among that one's notes. `None` until something near it is edited.
    pub(crate) owner: Option<(Match, usize)>,
}

impl Block {
    /// The slots in which the block comes out.
    pub fn played_slots(&self) -> Range<i64> {
        slot_at(self.span[0])..slot_at(self.span[1])
    }

    /// How much later than it was sung the block starts, and ends.
    pub fn delays(&self) -> [f64; 2] {
        let rounding =
            self.owner.map_or(0.0, |(found, _)| found.shift_seconds - seconds_of(slot_at(found.shift_seconds)));
        [self.span[0] - seconds_of(self.slots.start) - rounding, self.span[1] - seconds_of(self.slots.end) - rounding]
    }

    fn of_syllable(Syllable { slots, note }: &Syllable) -> Self {
        let span = [slots.start, slots.end].map(seconds_of);
        Self { slots: slots.clone(), span, sung_note: *note, edit: NoteEdit::default(), owner: None }
    }

    fn of_note(passage: &Passage, found: Match, index: usize) -> Self {
        let (Note { slots, edit }, shift) = (&passage.notes()[index], slot_at(found.shift_seconds));
        let played = |seconds: f64| seconds + passage.delay_of(seconds) + found.shift_seconds;
        Self {
            slots: slots.start + shift..slots.end + shift,
            span: [slots.start, slots.end].map(seconds_of).map(played),
            sung_note: Syllable::new(slots.clone(), |slot| passage.sound(slot)).note,
            edit: *edit,
            owner: Some((found, index)),
        }
    }
}

#[derive(Clone, Default)]
pub struct Layout {
    pub blocks: Vec<Block>,
    /// The edits, with only those parts of their places in which they were last heard.
    pub heard_edits: NoteEdits,
    /// The edited notes that have no block, each as its passage's id and its index there.
    pub missing: Vec<(u64, usize)>,
    /// The edits that the blocks were made from.
    edits: NoteEdits,
    /// Each place, and the stretches of it that hold its passage.
    presences: Vec<(Place, Vec<Range<i64>>)>,
    /// The blocks of the passages' notes.
    owned: Vec<Block>,
}

impl Layout {
    /// Makes the blocks anew, if the `edits` or any of the take's pages have changed.
    pub fn follow(&mut self, take: &Take, changed_pages: &[i64], edits: &NoteEdits) {
        let is_edited = *edits != self.edits;
        if !is_edited && changed_pages.is_empty() {
            return;
        }
        self.edits = edits.clone();
        if self.find_presences(take, changed_pages) || is_edited {
            self.place_notes();
        }
        let is_free = |syllable: &&Syllable| {
            let Range { start, end } = syllable.slots;
            let next = self.owned.get(self.owned.partition_point(|block| block.slots.end <= start));
            self.heard_edits.place_at(start.midpoint(end)).is_none()
                && next.is_none_or(|block| block.slots.start >= end)
        };
        let is_audible = |Syllable { slots, note }: &&Syllable| {
            let is_loud = |(_, slot): (i64, &Slot)| slot.sound.level_db() > take.peak_db() - FAINTEST_UNPITCHED_DB;
            note.is_some() || take.slots(slots.clone()).any(is_loud)
        };
        self.blocks = take.syllables().iter().filter(is_audible).filter(is_free).map(Block::of_syllable).collect();
        self.blocks.extend_from_slice(&self.owned);
        self.blocks.sort_by_key(|block| block.slots.start);
    }

    /// Tests the places that are new, or lie on changed pages. Tells whether any came out differently.
    fn find_presences(&mut self, take: &Take, changed_pages: &[i64]) -> bool {
        let test = |place: &Place| {
            let pages = place.slots.start / PAGE_SLOTS..=place.slots.end / PAGE_SLOTS;
            let is_changed = changed_pages.iter().any(|number| pages.contains(number));
            let known = self.presences.iter().find(|(known, _)| known == place && !is_changed).cloned();
            known.or_else(|| {
                Some((place.clone(), presence::stretches(take, place, self.edits.passage(place.found.passage)?)))
            })
        };
        let places = self.edits.places().iter().filter(|place| !self.edits.is_declined(place.found));
        let presences: Vec<_> = places.filter_map(test).collect();
        std::mem::replace(&mut self.presences, presences) != self.presences
    }

    /// Gives a block to each note whose middle lies where its passage was heard.
    fn place_notes(&mut self) {
        (self.heard_edits, self.owned) = Default::default();
        self.edits.passages().iter().for_each(|passage| self.heard_edits.insert(passage.clone()));
        for (place, stretches) in &self.presences {
            let Some(passage) = self.edits.passage(place.found.passage) else { continue };
            let shift = slot_at(place.found.shift_seconds);
            for slots in stretches {
                let notes = passage.notes().iter().enumerate();
                let here = notes.filter(|(_, note)| slots.contains(&(note.middle_slot() + shift)));
                let count = self.owned.len();
                self.owned.extend(here.map(|(index, _)| Block::of_note(passage, place.found, index)));
                // A pause alone agrees with any passage, and must not keep new sound from being edited.
                if self.owned.len() > count || self.presences.iter().any(|(_, others)| touches(others, slots)) {
                    self.heard_edits.lay(Place { slots: slots.clone(), ..*place });
                }
            }
        }
        let shown: HashSet<_> =
            self.owned.iter().filter_map(|block| block.owner).map(|(at, note)| (at.passage, note)).collect();
        let edited = self.edits.passages().iter().flat_map(|passage| {
            let notes = passage.notes().iter().enumerate();
            notes.filter(|(_, note)| !note.edit.is_none()).map(|(index, _)| (passage.id(), index))
        });
        self.missing = edited.filter(|note| !shown.contains(note)).collect();
    }
}

/// Whether one of `others` ends where `slots` start, or starts where they end.
fn touches(others: &[Range<i64>], slots: &Range<i64>) -> bool {
    others.iter().any(|other| other.end == slots.start || other.start == slots.end)
}
