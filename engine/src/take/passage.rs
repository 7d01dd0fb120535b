//! A saved piece of the take with its notes, and what follows from their edits.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Range;
use std::sync::Arc;

use super::changes::{self, Change};
use super::likeness::{Features, Precision, evidence};
use super::note::Note;
use super::sound::{SLOT_SECONDS, SlotSound};
use super::warp::Warp;

/// Some phrases of a take. Its sound never changes, and an edit makes a new passage of the same sound.
#[derive(Debug)]
pub struct Passage {
    id: u64,
    first_slot: i64,
    sounds: Arc<[SlotSound]>,
    /// The evidence that a perfect copy of the sound would give.
    pub(crate) full_evidence: f32,
    notes: Vec<Note>,
    /// What the edits do in each slot.
    changes: Vec<Change>,
    warp: Warp,
}

impl PartialEq for Passage {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id && (std::ptr::eq(self, other) || self.notes == other.notes)
    }
}

impl Passage {
    /// A passage with no notes yet, whose `sounds` start at `first_slot`.
    pub fn new(first_slot: i64, sounds: Arc<[SlotSound]>) -> Self {
        let mut hasher = DefaultHasher::new();
        (first_slot, &sounds).hash(&mut hasher);
        let (notes, changes, warp) = Default::default();
        let mut passage = Self { id: hasher.finish(), first_slot, sounds, full_evidence: 0.0, notes, changes, warp };
        let features = passage.slots().map(|slot| Features::of(|slot| passage.sound(slot), slot));
        passage.full_evidence = features.map(|own| evidence(&own, &own, Precision::Exact)).sum();
        passage
    }

    /// A copy of this passage with other `notes`, which must be in order, apart, and inside it.
    pub fn with_notes(&self, notes: Vec<Note>) -> Self {
        let own = |note: &Note| Note {
            slots: note.slots.start - self.first_slot..note.slots.end - self.first_slot,
            edit: note.edit,
        };
        let from_zero: Vec<Note> = notes.iter().map(own).collect();
        let (changes, warp) = (changes::of(&self.sounds, &from_zero), Warp::new(&self.sounds, &from_zero));
        Self { sounds: self.sounds.clone(), notes, changes, warp, ..*self }
    }

    /// A number that stands for the passage's sound while the program runs.
    pub fn id(&self) -> u64 {
        self.id
    }

    /// The passage's slots.
    pub fn slots(&self) -> Range<i64> {
        self.first_slot..self.first_slot + self.sounds.len() as i64
    }

    /// The sound of every slot.
    pub fn sounds(&self) -> &[SlotSound] {
        &self.sounds
    }

    /// The sound in `slot`. Outside the passage, that of its nearer end goes on.
    pub fn sound(&self, slot: i64) -> SlotSound {
        self.sounds.get(self.index_of(slot)).copied().unwrap_or_default()
    }

    /// The notes, in order.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// What the edits do to the sound that was heard at these `seconds`.
    pub fn change_at(&self, seconds: f64) -> Change {
        let place = seconds / SLOT_SECONDS;
        let [from, to] = [0, 1].map(|step| self.changes.get(self.index_of(place.floor() as i64 + step)).copied());
        from.zip(to).map_or_else(Change::default, |(from, to)| from.toward(to, (place - place.floor()) as f32))
    }

    /// How much later the sound that was heard at these `seconds` comes out.
    pub fn delay_of(&self, seconds: f64) -> f64 {
        SLOT_SECONDS * self.warp.delay_of(seconds / SLOT_SECONDS - self.first_slot as f64)
    }

    /// How late the sound is that comes out at these `seconds`.
    pub fn delay_at(&self, seconds: f64) -> f64 {
        SLOT_SECONDS * self.warp.delay_at(seconds / SLOT_SECONDS - self.first_slot as f64)
    }

    /// Whether every edge that is held is where it was put, as its neighbours could give way.
    pub fn keeps_its_timing(&self) -> bool {
        !self.warp.is_strained
    }

    fn index_of(&self, slot: i64) -> usize {
        ((slot - self.first_slot).max(0) as usize).min(self.sounds.len().saturating_sub(1))
    }
}
