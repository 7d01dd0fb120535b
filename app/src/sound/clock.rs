//! The time by which a bridge compares the pace of two devices.

use std::sync::LazyLock;
use std::time::Instant;

/// Seconds on a clock that all callbacks share.
pub fn now() -> f64 {
    static START: LazyLock<Instant> = LazyLock::new(Instant::now);
    START.elapsed().as_secs_f64()
}
