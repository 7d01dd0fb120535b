//! MIDI notes as a keyboard shows them.

use epiglot_engine::internal::NOTE_NAMES;

/// A note's name with its octave: "C4" for 60.
pub fn name_of(note: i32) -> String {
    format!("{}{}", NOTE_NAMES[note.rem_euclid(12) as usize], note.div_euclid(12) - 1)
}

pub fn is_black(note: i32) -> bool {
    NOTE_NAMES[note.rem_euclid(12) as usize].len() > 1
}

#[test]
fn notes_have_their_usual_names() {
    let name = |hertz| name_of(epiglot_engine::internal::note_of(hertz).round() as i32);
    assert_eq!([440.0, 261.6, 123.5].map(name), ["A4", "C4", "B2"]);
}
