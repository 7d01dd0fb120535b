//! Pitch as a MIDI note number: semitones, with 440 Hz at 69.

/// The note at this frequency.
pub fn note_of(hertz: f32) -> f32 {
    69.0 + 12.0 * (hertz / 440.0).log2()
}

/// The frequency of this note.
pub fn hertz_of(note: f32) -> f32 {
    440.0 * ((note - 69.0) / 12.0).exp2()
}

/// How far all notes move when A4 has this frequency.
pub fn tuning_semitones(a4_hertz: f32) -> f32 {
    if a4_hertz == 440.0 { 0.0 } else { 12.0 * (a4_hertz / 440.0).log2() }
}
