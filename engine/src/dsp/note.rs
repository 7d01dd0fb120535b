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

/// The pitch this `share` of the way from one reading to the next. Across a leap or a gap it is the nearer one's.
pub fn between(from: Option<f32>, to: Option<f32>, share: f32) -> Option<f32> {
    /// From one reading to the next, a voice glides less than this.
    const LEAP_SEMITONES: f32 = 2.5;
    let glide = from.zip(to).filter(|(from, to)| (to - from).abs() < LEAP_SEMITONES);
    glide.map(|(from, to)| from + share * (to - from)).or(if share < 0.5 { from } else { to })
}
