//! The last defence. Nothing here is known to panic, but a panic that reached the host would abort it.

use std::panic::{AssertUnwindSafe, catch_unwind};

/// `None` if `work` panicked. The caller then discards or resets whatever it was working on.
pub fn contain<T>(work: impl FnOnce() -> T) -> Option<T> {
    catch_unwind(AssertUnwindSafe(work)).ok()
}
