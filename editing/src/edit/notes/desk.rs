//! An action under way: working copies of the chosen notes' passages, and the steps that actions share.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::sync::Arc;

use epiglot_engine::internal::{HarmonyEdit, Note, NoteEdit, NoteSet, Passage, tuning_semitones};
use epiglot_engine::{NoteEdits, Scala};

use super::choice::{Choice, Chosen};
use crate::edit::scene::Scene;

/// The steps of a value that are kept in one of its unit: a tenth of a cent, so that a saved song stays short.
const KEPT_STEPS: f32 = 1000.0;

pub(super) struct Desk<'a> {
    pub choice: &'a Choice,
    pub scene: &'a Scene<'a>,
    /// The notes of the scale. Without any, every semitone is one.
    scale: Option<NoteSet<'a>>,
    /// The notes of each passage that has been touched, under its id.
    notes: BTreeMap<u64, Vec<Note>>,
}

impl<'a> Desk<'a> {
    pub fn new(choice: &'a Choice, scene: &'a Scene<'a>, scala: Option<&'a Scala>) -> Self {
        Self { choice, scene, scale: NoteSet::new(scene.settings, scala, 0), notes: BTreeMap::new() }
    }

    /// The edits, with all that has been done.
    pub fn finish(self) -> NoteEdits {
        let mut edits = self.choice.edits.clone();
        for (id, notes) in self.notes {
            if let Some(passage) = self.choice.edits.passage(id) {
                edits.insert(Arc::new(passage.with_notes(notes)));
            }
        }
        edits
    }

    /// The passage of `chosen`, as it was when the note was chosen.
    pub fn passage(&self, chosen: &Chosen) -> &'a Passage {
        self.choice.edits.passage(chosen.found.passage).expect("a choice holds the passage of each of its notes")
    }

    /// The working copy of the notes in the passage of `chosen`.
    pub fn notes(&mut self, chosen: &Chosen) -> &mut Vec<Note> {
        let passage = self.passage(chosen);
        self.notes.entry(passage.id()).or_insert_with(|| passage.notes().to_vec())
    }

    /// The working copy of the edit of `chosen`.
    pub fn edit(&mut self, chosen: &Chosen) -> &mut NoteEdit {
        &mut self.notes(chosen)[chosen.index].edit
    }

    /// Applies `change` to the edit of each chosen note.
    pub fn each(&mut self, change: impl Fn(&mut NoteEdit)) {
        self.choice.notes.iter().for_each(|chosen| change(self.edit(chosen)));
    }

    /// Puts the centre of `chosen` on the note that `goal` gives for its present one, and keeps the tuner off it. Gives
    /// its edit, unless it has no pitch.
    pub fn place(&mut self, chosen: &Chosen, goal: impl Fn(&Self, f32) -> f32) -> Option<&mut NoteEdit> {
        let shift = chosen.block.edit.shift_semitones + goal(self, chosen.centre?) - chosen.untuned_centre?;
        let edit = self.edit(chosen);
        (edit.is_by_hand, edit.shift_semitones) = (true, kept(shift, NoteEdit::SEMITONES));
        Some(edit)
    }

    /// [Places](Self::place) each chosen note, and then applies `change` to its edit. Fails if none has a pitch.
    pub fn place_each(
        &mut self,
        goal: impl Fn(&Self, f32) -> f32,
        change: impl Fn(&mut NoteEdit),
    ) -> Result<(), String> {
        let placed = self.choice.notes.iter().filter_map(|chosen| self.place(chosen, &goal).map(&change)).count();
        if placed > 0 { Ok(()) } else { Err("A creaky or whispered syllable has no pitch to change".to_owned()) }
    }

    /// The rung of the scale that is nearest to `note`.
    pub fn rung(&self, note: f32) -> i64 {
        let note = note - tuning_semitones(self.scene.settings.tuning);
        self.scale.as_ref().map_or(note.round() as i64, |scale| scale.rung(note))
    }

    /// The note of the scale that lies `steps` from the one nearest to `note`.
    pub fn scale_note(&self, note: f32, steps: i64) -> f32 {
        let rung = self.rung(note) + steps;
        self.scale.as_ref().map_or(rung as f32, |scale| scale.note(rung)) + tuning_semitones(self.scene.settings.tuning)
    }

    /// Applies `change` to what the harmony `voice` does on each chosen note. It is given the harmony's centre there.
    pub fn each_harmony(&mut self, voice: usize, change: impl Fn(&Self, HarmonyEdit, Option<f32>) -> HarmonyEdit) {
        for chosen in &self.choice.notes {
            let new = change(self, chosen.block.edit.harmonies[voice], chosen.harmony_centres[voice]);
            let steps = new.steps.clamp(*NoteEdit::STEPS.start(), *NoteEdit::STEPS.end());
            self.edit(chosen).harmonies[voice] = HarmonyEdit { steps, ..new };
        }
    }
}

/// `value` within its `range`, and rounded to what is kept.
pub fn kept(value: f32, range: RangeInclusive<f32>) -> f32 {
    (value.clamp(*range.start(), *range.end()) * KEPT_STEPS).round() / KEPT_STEPS
}
