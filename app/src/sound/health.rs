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

    /// Keeps the larger of the present number and `value`. Neither may be negative, since their bits are compared.
    pub(super) fn raise(&self, value: f32) {
        self.0.fetch_max(value.to_bits(), Relaxed);
    }

    /// Gives the number, and leaves 0.
    pub fn take(&self) -> f32 {
        f32::from_bits(self.0.swap(0, Relaxed))
    }
}

/// How one stream is doing.
#[derive(Default)]
pub struct Health {
    /// Why the stream has ended, if it has.
    pub fault: OnceLock<String>,
    /// The stream's heartbeat: a count of the blocks that were handled.
    pub beats: AtomicU64,
    /// The delay in the device and its server.
    pub device_seconds: Gauge,
    /// The delay in resampling, and in the bridge.
    pub own_seconds: Gauge,
    /// The largest amplitude since a meter last took this gauge.
    pub peak: Gauge,
    /// How long a microphone has given nothing but exact zeros.
    pub(super) silent_seconds: Gauge,
}

impl Health {
    /// Marks the stream as ended. Only the first cause is kept.
    pub fn fail(&self, cause: impl ToString) {
        self.fault.get_or_init(|| cause.to_string());
    }

    /// Whether a microphone has long given pure silence. One that is on always has some noise.
    pub fn is_dead(&self) -> bool {
        const DEAD_SECONDS: f32 = 5.0;
        self.silent_seconds.get() > DEAD_SECONDS
    }

    pub fn delay_seconds(&self) -> f32 {
        self.device_seconds.get() + self.own_seconds.get()
    }
}
