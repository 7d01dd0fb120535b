//! Levels as ratios.

/// Exactly 1 at 0 dB, so that neutral settings change no sample.
pub fn amplitude(db: f32) -> f32 {
    if db == 0.0 { 1.0 } else { 10_f32.powf(db / 20.0) }
}
