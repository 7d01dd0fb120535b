//! The curves that follow from the notes' edits: one [`Change`] for each slot.
//!
//! A note owns its slots, and the consonants that touch them. At the bound between two owners, one's values give way to
//! the other's, and are half way on the bound itself. Slots and notes are counted from the passage's start.

use std::ops::Range;

use super::note::Note;
use super::shape::{self, Crossing};
use super::sound::SlotSound;

/// The farthest that a note reaches into the sound beside it: a long consonant.
const MOST_REACH_SLOTS: usize = 25;

/// What the edits do at one moment. The default is nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Change {
    /// The semitones that are added to the melody.
    pub shift: f32,
    /// The semitones that reshape the sung pitch itself, so that Intonation scales them with it.
    pub shape: f32,
    /// How far the tuner is kept away, from 0 to 1.
    pub by_hand: f32,
    /// The change of level.
    pub level_db: f32,
    /// How far the formants are moved up.
    pub formant_semitones: f32,
    /// The steps that are added to each harmony.
    pub harmony_steps: [i8; 3],
    /// How far each harmony is silenced, from 0 to 1.
    pub harmony_rest: [f32; 3],
    /// Whether the sound is played at another time than it was sung.
    pub is_retimed: bool,
}

impl Change {
    /// Whether the lead's pulses cannot be the source's own.
    pub(crate) fn needs_pulses(&self) -> bool {
        self.is_retimed || [self.shift, self.shape, self.formant_semitones] != [0.0; 3]
    }

    /// The change that lies this `share` of the way to `other`.
    pub(crate) fn toward(self, other: Self, share: f32) -> Self {
        let mix = |from: f32, to: f32| from + share * (to - from);
        Self {
            shift: mix(self.shift, other.shift),
            shape: mix(self.shape, other.shape),
            by_hand: mix(self.by_hand, other.by_hand),
            level_db: mix(self.level_db, other.level_db),
            formant_semitones: mix(self.formant_semitones, other.formant_semitones),
            harmony_steps: if share < 1.0 { self.harmony_steps } else { other.harmony_steps },
            harmony_rest: std::array::from_fn(|voice| mix(self.harmony_rest[voice], other.harmony_rest[voice])),
            is_retimed: self.is_retimed,
        }
    }
}

/// The change in each slot of `sounds`.
pub fn of(sounds: &[SlotSound], notes: &[Note]) -> Vec<Change> {
    let mut changes = vec![Change::default(); sounds.len()];
    let reaches: Vec<Range<i64>> = (0..notes.len()).map(|index| reach(sounds, notes, index)).collect();
    for (Note { edit, .. }, reach) in notes.iter().zip(&reaches).filter(|(note, _)| !note.edit.is_none()) {
        let crossings = [reach.start, reach.end].map(Crossing::eased);
        for (slot, weight) in Crossing::weights(&crossings, sounds.len()) {
            let change = &mut changes[slot];
            change.level_db += weight * (edit.level_db + if sounds[slot].hisses() { edit.sibilants_db } else { 0.0 });
            change.formant_semitones += weight * edit.formant_semitones;
            for (rest, harmony) in change.harmony_rest.iter_mut().zip(edit.harmonies) {
                *rest += weight * f32::from(harmony.is_silent);
            }
            if reach.contains(&(slot as i64)) {
                change.harmony_steps = edit.harmonies.map(|harmony| harmony.steps);
            }
        }
    }
    for (change, pitch) in changes.iter_mut().zip(shape::of(sounds, notes, &reaches)) {
        (change.shift, change.shape, change.by_hand) = (pitch.shift, pitch.shape, pitch.by_hand);
    }
    changes
}

/// The slots that the note at `index` owns.
fn reach(sounds: &[SlotSound], notes: &[Note], index: usize) -> Range<i64> {
    let own = &notes[index].slots;
    let before = index.checked_sub(1).map_or(0, |before| notes[before].slots.end);
    let after = notes.get(index + 1).map_or(sounds.len() as i64, |after| after.slots.start);
    shares(sounds, before..own.start).end..shares(sounds, own.end..after).start
}

/// What is left of the `gap` between two notes, once each has taken the sound that touches it. Sound that touches both
/// is parted where it is faintest.
fn shares(sounds: &[SlotSound], gap: Range<i64>) -> Range<i64> {
    let is_sounding = |slot: &i64| !sounds[*slot as usize].is_quiet();
    let start = gap.start + gap.clone().take(MOST_REACH_SLOTS).take_while(is_sounding).count() as i64;
    let end = gap.end - gap.clone().rev().take(MOST_REACH_SLOTS).take_while(is_sounding).count() as i64;
    let parting = (end..start).min_by_key(|&slot| sounds[slot as usize].level);
    parting.map_or(start..end, |slot| slot..slot)
}
