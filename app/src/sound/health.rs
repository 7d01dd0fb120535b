//! What a stream's callback tells the other threads, without waiting for them.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU32, AtomicU64, Ordering::Relaxed};

/// A number that one thread writes and others read.
#[derive(Default)]
pub struct Gauge(AtomicU32);

impl Gauge {
    pub fn get(&self) -> f32 {
        f32::from_bits(self.0.load(Relaxed))
    }

    pub fn set(&self, value: f32) {
        self.0.store(value.to_bits(), Relaxed);
    }

    /// Keeps the larger, of numbers that are not negative.
    pub(super) fn raise(&self, value: f32) {
        self.0.fetch_max(value.to_bits(), Relaxed);
    }

    pub fn take(&self) -> f32 {
        f32::from_bits(self.0.swap(0, Relaxed))
    }
}

/// How one stream is doing.
#[derive(Default)]
pub struct Health {
    /// Why it has ended.
    pub fault: OnceLock<String>,
    /// Counts the blocks that were handled.
    pub beats: AtomicU64,
    /// The delay in the device and its server.
    pub device_seconds: Gauge,
    /// The delay in resampling, and in the bridge.
    pub own_seconds: Gauge,
    /// The largest sample since it was last taken.
    pub peak: Gauge,
}

impl Health {
    pub fn fail(&self, cause: impl ToString) {
        self.fault.get_or_init(|| cause.to_string());
    }

    pub fn delay_seconds(&self) -> f32 {
        self.device_seconds.get() + self.own_seconds.get()
    }
}
