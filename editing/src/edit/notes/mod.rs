//! What can be done to notes and syllables.
//!
//! A [`Choice`] holds the chosen notes as they were when it was made, each in a passage. An [`Action`] changes their
//! `NoteEdit`s, and the engine works out the curves from those. A drag does its action on the same choice in every
//! frame, so no error adds up.
//!
//! To add an action, give [`Action`] a variant, and `Desk::perform` in `performing.rs` an arm.

mod action;
mod baking;
mod bounds;
mod choice;
mod desk;
mod guided;
mod handle;
mod passages;
mod performing;
mod speech;
mod timing;

use std::sync::Arc;

use epiglot_engine::Timebase;
use epiglot_engine::internal::{Note, NoteEdit, Passage};

pub use self::action::Action;
pub use self::choice::Choice;
use self::desk::Desk;
pub use self::handle::Handle;
use super::draft::{Draft, Lane};
use super::guide::{Guide, GuideParts};
use super::scene::Scene;
use crate::take::{Syllable, find_syllables};

impl Draft {
    /// Does `action` to the notes of `choice`, as far as it can be done. An error is a sentence on why not in full.
    ///
    /// A phrase or a loop has no take that lasts, so there the result is written into the curves.
    pub fn perform(&mut self, action: Action, choice: &Choice, scene: &Scene) -> Result<(), String> {
        let mut desk = Desk::new(choice, scene, self.curves.scala.as_ref());
        let outcome = desk.perform(action);
        let mut edits = desk.finish();
        edits.retain(|passage| !is_as_heard(passage));
        if scene.axis.timebase == Timebase::Timeline {
            self.curves.note_edits = self.curves.note_edits.with_notes_of(&edits);
        } else if action == Action::Reset {
            self.level_curves(choice.span(), scene);
        } else {
            self.bake(&edits, &Lane::ALL.map(|(lane, ..)| lane), scene)?;
        }
        outcome
    }

    /// Gives a song's notes in `choice` these `parts` of `guide`, as far as it can. None comes more than `early_seconds`
    /// early. An error is a sentence on why not in full.
    pub fn follow_guide(
        &mut self,
        guide: &Guide,
        parts: GuideParts,
        choice: &Choice,
        early_seconds: f32,
        scene: &Scene,
    ) -> Result<(), String> {
        let mut desk = Desk::new(choice, scene, None);
        let outcome = desk.follow(guide, parts, early_seconds);
        let mut edits = desk.finish();
        edits.retain(|passage| !is_as_heard(passage));
        self.curves.note_edits = self.curves.note_edits.with_notes_of(&edits);
        outcome
    }

    /// Takes back the edits of the notes that are nowhere in the take.
    pub fn discard_missing_notes(&mut self, scene: &Scene) {
        let (edits, missing) = (&mut self.curves.note_edits, scene.sheet.missing_notes());
        for run in missing.chunk_by(|one, next| one.0 == next.0) {
            let Some(passage) = edits.passage(run[0].0) else { continue };
            let mut notes = passage.notes().to_vec();
            run.iter().for_each(|(_, index)| {
                notes.get_mut(*index).into_iter().for_each(|note| note.edit = NoteEdit::default())
            });
            edits.insert(Arc::new(passage.with_notes(notes)));
        }
        let places = scene.sheet.heard_edits().places();
        let is_heard = |passage: &Passage| places.iter().any(|place| place.found.passage == passage.id());
        edits.retain(|passage| is_heard(passage) && !is_as_heard(passage));
    }
}

/// Whether nothing has been done to the passage's notes or to their bounds, so that it need not be kept.
fn is_as_heard(passage: &Passage) -> bool {
    let is_found = |found: &[Syllable], note: &Note| found.iter().any(|syllable| syllable.slots == note.slots);
    passage.notes().iter().all(|note| note.edit.is_none()) && {
        let found = find_syllables(passage.slots().start, passage.sounds());
        passage.notes().iter().all(|note| is_found(&found, note))
    }
}
