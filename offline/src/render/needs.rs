//! What a render's tuning needs beside the recording: MIDI notes, or a Scala scale.

use epiglot_engine::{Curves, Follow, NotesFrom, Parameter, Settings};

/// What must be set for the allowed notes to matter, if it is not.
pub fn need_of_notes(settings: &Settings) -> Option<&'static str> {
    Parameter::find("notes-from")?.unmet_need(settings)
}

/// Whether the pitch follows MIDI notes, or is tuned to them.
pub fn uses_midi(settings: &Settings) -> bool {
    settings.follow == Follow::Midi || takes_notes_from(settings, NotesFrom::Midi)
}

/// Whether the pitch is tuned to a Scala scale that the `curves` do not hold.
pub fn lacks_scala(settings: &Settings, curves: &Curves) -> bool {
    takes_notes_from(settings, NotesFrom::Scala) && curves.scala.is_none()
}

fn takes_notes_from(settings: &Settings, source: NotesFrom) -> bool {
    settings.notes_from == source && need_of_notes(settings).is_none()
}
