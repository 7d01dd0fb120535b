//! Fault: the framework lets a panic through to the host, which aborts. Nothing here is known to panic.

use std::panic::{AssertUnwindSafe, catch_unwind};

/// Runs `work`, and gives `None` if it panicked. The caller then discards or resets whatever it was working on.
pub fn contain<T>(work: impl FnOnce() -> T) -> Option<T> {
    catch_unwind(AssertUnwindSafe(work)).ok()
}
