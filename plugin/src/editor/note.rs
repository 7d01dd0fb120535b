//! Pitch as a MIDI note number: semitones, with 440 Hz at 69.

pub const NOTE_NAMES: [&str; 12] = ["C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B"];

pub fn note_of(hertz: f32) -> f32 {
    69.0 + 12.0 * (hertz.max(1.0) / 440.0).log2()
}

pub fn hertz_of(note: f32) -> f32 {
    440.0 * ((note - 69.0) / 12.0).exp2()
}
