//! Turns a library's panic into an error.

use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::error::Cause;

/// Runs `work`, and gives an error if it panics. A library may panic on bytes that its makers did not foresee, and one
/// bad file must not end a folder's render.
pub(crate) fn guarded<T>(work: impl FnOnce() -> Result<T, Cause>) -> Result<T, Cause> {
    catch_unwind(AssertUnwindSafe(work))
        .unwrap_or_else(|_| Err("it is damaged beyond what the decoder can take".into()))
}
