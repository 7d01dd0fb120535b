//! Pitches as musicians name them.

use epiglot_engine::internal::NOTE_NAMES;

/// A note's name with its octave: "C4" for 60.
pub fn name_of(note: i32) -> String {
    format!("{}{}", NOTE_NAMES[note.rem_euclid(12) as usize], note.div_euclid(12) - 1)
}

/// The MIDI key that is nearest to `note`, and the cents by which `note` lies above it.
pub fn key_and_cents(note: f32) -> (i32, i32) {
    (note.round() as i32, (100.0 * (note - note.round())).round() as i32)
}

/// Whether the note is a black key of the piano.
pub fn is_black(note: i32) -> bool {
    NOTE_NAMES[note.rem_euclid(12) as usize].len() > 1
}

#[test]
fn notes_have_their_usual_names() {
    let name = |hertz| key_and_cents(epiglot_engine::internal::note_of(hertz));
    assert_eq!(
        [440.0, 261.6, 121.0].map(name).map(|(key, cents)| format!("{} {cents}", name_of(key))),
        ["A4 0", "C4 0", "B2 -35"]
    );
}
