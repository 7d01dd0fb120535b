//! A lock that a panic cannot poison.

use std::sync::{Mutex, MutexGuard, PoisonError};

/// Locks even after a contained panic. Not for the audio thread.
pub fn lock<T: ?Sized>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
