//! A soft threshold.

use std::ops::Range;

/// How far `value` is through `range`, from 0 to 1.
pub fn share_of(value: f32, range: Range<f32>) -> f32 {
    ((value - range.start) / (range.end - range.start)).clamp(0.0, 1.0)
}
