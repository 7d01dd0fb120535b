//! Pitch as a MIDI note number: semitones, with 440 Hz at 69.

/// The note at this frequency.
pub fn note_of(hertz: f32) -> f32 {
    69.0 + 12.0 * (hertz / 440.0).log2()
}

/// The frequency of this note.
pub fn hertz_of(note: f32) -> f32 {
    440.0 * ((note - 69.0) / 12.0).exp2()
}
