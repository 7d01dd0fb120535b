//! How an end of the sound's path is handed to a device.

use std::sync::{Arc, Mutex};

/// The chain, or an end of a queue, which one device at a time is given. A callback only ever tries the lock, and is
/// silent if that fails.
pub type Port<T> = Arc<Mutex<T>>;
