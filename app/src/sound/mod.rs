//! What runs in the devices' callbacks. It knows no device, and once made it never allocates or waits.
//!
//! The microphone's callback runs the [`Chain`], which feeds a bridge for each output. An output's callback takes from
//! its bridge at its own pace. The two ends outlast the devices, so each device can be changed by itself.

mod bridge;
mod chain;
mod denoiser;
mod dynamics;
mod inlet;
mod outlet;
mod privacy;
mod rehearsal;
mod resampler;
#[cfg(test)]
mod tests;

use std::sync::atomic::{AtomicU32, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, LazyLock, Mutex, OnceLock};
use std::time::Instant;

use epiglot_engine::{Curves, Latency, Settings};

pub use self::bridge::Receiver;
pub use self::chain::{Chain, Remote, Shape};
pub use self::denoiser::DELAY_SECONDS as DENOISER_SECONDS;
pub use self::inlet::Inlet;
pub use self::outlet::Outlet;
pub use self::rehearsal::Phase;

/// The chain's. The noise suppression works at no other.
pub const RATE: u32 = 48_000;

/// Sound fades in or out in this many samples: 5 ms.
const FADE_SAMPLES: usize = 240;

/// Left and right.
pub type Frame = [f32; 2];

/// An end that one device at a time is given. A callback only ever tries the lock, and is silent if that fails.
pub type Port<T> = Arc<Mutex<T>>;

/// What the user has set, as the chain reads it: all at once, since half of a preset may be the real voice.
#[derive(Clone)]
pub struct Controls {
    pub settings: Settings,
    pub curves: Curves,
    pub latency: Latency,
    pub has_virtual_microphone: bool,
    pub is_muted: bool,
    pub hears_self: bool,
    /// The gate's threshold, if it is on.
    pub gate_db: Option<f32>,
    pub suppresses_noise: bool,
    pub limits: bool,
    /// While it is on: a number that is new for each recording.
    pub rehearsal: Option<u32>,
}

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
    fn raise(&self, value: f32) {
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

/// Seconds on a clock that all callbacks share.
fn now() -> f64 {
    static START: LazyLock<Instant> = LazyLock::new(Instant::now);
    START.elapsed().as_secs_f64()
}
