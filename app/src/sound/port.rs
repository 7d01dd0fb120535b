//! How an end of the sound's path is handed to a device.

use std::sync::{Arc, Mutex};

use super::bridge::Receiver;

/// The chain, or an end of a queue, which one device at a time is given. A callback only ever tries the lock, and is
/// silent if that fails.
pub type Port<T> = Arc<Mutex<T>>;

/// The end of the queue that a recording is played into. Two are equal only if they are the same queue.
#[derive(Clone)]
pub struct Playback(pub Port<Receiver>);

impl PartialEq for Playback {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}
