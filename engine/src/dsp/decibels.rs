//! Levels as ratios.

/// The natural logarithm of the power ratio of one decibel.
pub const LOG_POWER_PER_DB: f32 = std::f32::consts::LN_10 / 10.0;

/// The amplitude ratio of a level. It is exactly 1 at 0 dB, so that neutral settings change no sample.
pub fn amplitude(db: f32) -> f32 {
    if db == 0.0 { 1.0 } else { 10_f32.powf(db / 20.0) }
}
