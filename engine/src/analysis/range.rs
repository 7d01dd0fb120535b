//! The pitches that the analysis covers.

/// The pitch range: a little beyond the 40 to 2200 Hz that are promised, so that vibrato on the extreme notes stays
/// inside.
pub const LOWEST_HZ: f64 = 38.5;
pub const HIGHEST_HZ: f64 = 2330.0;
/// The ratio by which the distance between two marks may exceed the period of the lowest pitch.
const LONGEST_PERIOD_RATIO: f64 = 1.1;

/// The longest period that an epoch can have, in samples at `rate`.
pub fn longest_period(rate: f64) -> usize {
    (LONGEST_PERIOD_RATIO * rate / LOWEST_HZ) as usize + 2
}
