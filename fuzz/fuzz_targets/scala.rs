//! Scala scales. What was read gives a finite note near any pitch, and comes back whole from a preset.
#![no_main]

use epiglot_engine::NotesFrom;
use epiglot_engine::internal::NoteSet;
use epiglot_fuzz::file;
use epiglot_offline::{Preset, read_scala};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(scala) = read_scala(&file("scala", bytes)) else { return };
    let mut preset = Preset::default();
    preset.settings.notes_from = NotesFrom::Scala;
    let notes = NoteSet::new(&preset.settings, Some(&scala), 0).unwrap();
    assert!([0.0, 59.9, 140.0].into_iter().all(|note| notes.note(notes.rung(note) + 14).is_finite()));
    preset.curves.scala = Some(scala);
    assert_eq!(Preset::from_text(&preset.to_text()).unwrap(), preset);
});
