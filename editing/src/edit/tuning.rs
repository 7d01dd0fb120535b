//! Edits of the tuning and the harmonies that set several parameters together.

use epiglot_engine::internal::NoteSet;
use epiglot_engine::{Curves, Follow, NotesFrom, Scale, Settings};

use super::edits::Edits;
use crate::take::KeyGuess;

/// The MIDI note from which the twelve switches are read.
const MIDDLE_C: i32 = 60;
/// A key counts as allowed if an allowed note lies this near it, as one of a Scala scale may.
const SAME_NOTE_SEMITONES: f32 = 0.5;
/// The steps that each harmony starts with when it is turned on: a third above, a third below, and a fifth above.
pub const FIRST_STEPS: [f32; 3] = [2.0, -2.0, 4.0];

/// The notes that the tuner and the harmonies may sing, as a keyboard shows them.
pub struct AllowedNotes<'a> {
    /// `None` if no note is allowed.
    notes: Option<NoteSet<'a>>,
    /// Whether the tuner or a harmony goes by the allowed notes.
    pub are_in_use: bool,
}

impl<'a> AllowedNotes<'a> {
    /// `held_keys` has a bit for each MIDI key that is down.
    pub fn new(settings: &'a Settings, curves: &'a Curves, held_keys: u128) -> Self {
        let has_harmony = settings.harmonies.iter().any(|harmony| harmony.steps != 0.0);
        let notes = NoteSet::new(settings, curves.scala.as_ref(), held_keys);
        Self { notes, are_in_use: settings.follow == Follow::Scale || has_harmony }
    }

    /// Whether no note is allowed.
    pub fn is_empty(&self) -> bool {
        self.notes.is_none()
    }

    /// Whether this MIDI key is allowed.
    pub fn contains(&self, key: i32) -> bool {
        self.notes.as_ref().is_some_and(|notes| (notes.nearest(key as f32) - key as f32).abs() <= SAME_NOTE_SEMITONES)
    }

    /// Whether seven steps make an octave, so that a count of steps is an interval with a name.
    pub fn has_seven_notes(&self) -> bool {
        self.notes.as_ref().is_some_and(|notes| (notes.note(7) - notes.note(0) - 12.0).abs() < SAME_NOTE_SEMITONES)
    }
}

impl Edits<'_> {
    /// Allows a forbidden `key` or forbids an allowed one, in every octave. The other notes stay as `allowed` has them.
    ///
    /// If nothing went by the allowed notes, the tuner is turned on.
    pub fn toggle_note(&self, key: i32, allowed: &AllowedNotes) {
        let mut wanted = self.settings;
        wanted.notes =
            std::array::from_fn(|degree| allowed.contains(MIDDLE_C + degree as i32) != (degree as i32 == key % 12));
        wanted.notes_from = NotesFrom::Switches;
        if wanted.follow == Follow::Off && !allowed.are_in_use {
            wanted.follow = Follow::Scale;
        }
        self.set_all(&wanted, |id| id.starts_with("note") || id == "follow");
    }

    /// Sets Key and Scale to the `guess`, and leaves Tuning. If it `tunes`, a tuner that is off is turned on.
    pub fn use_key(&self, guess: &KeyGuess, tunes: bool) {
        let mut wanted = self.settings;
        guess.apply(&mut wanted);
        if tunes && wanted.follow == Follow::Off {
            wanted.follow = Follow::Scale;
        }
        self.set_all(&wanted, |id| matches!(id, "key" | "scale" | "notes-from" | "follow"));
    }

    /// Turns the tuner on, to the scale, or off.
    pub fn switch_tuner(&self, is_on: bool) {
        self.set_by_id("follow", f32::from(if is_on { Follow::Scale } else { Follow::Off } as u8));
    }

    /// Whether the notes are those of the chromatic scale, whose steps are semitones and so make no harmony.
    pub fn lacks_scale(&self) -> bool {
        self.settings.scale == Scale::Chromatic && self.settings.notes_from == NotesFrom::Scale
    }

    /// Turns the harmony with this `index`, from 0 to 2, on at its usual interval, or off.
    pub fn switch_harmony(&self, index: usize, is_on: bool) {
        self.set_by_id(&format!("harmony-{}", index + 1), if is_on { FIRST_STEPS[index] } else { 0.0 });
        if is_on && self.lacks_scale() {
            self.set_by_id("scale", f32::from(Scale::Major as u8));
            self.tell("A harmony needs a scale, so it is now Major. Set the song's key, or use the one that is found");
        }
    }
}
