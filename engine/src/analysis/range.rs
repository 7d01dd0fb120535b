//! The pitches that the analysis covers.

/// A little beyond the 40 to 2200 Hz that are promised, so that vibrato on the extreme notes stays inside.
pub const LOWEST_HZ: f64 = 38.5;
pub const HIGHEST_HZ: f64 = 2330.0;

/// No epoch's period is longer, in samples at `rate`.
pub fn longest_period(rate: f64) -> usize {
    (1.1 * rate / LOWEST_HZ) as usize + 2
}
