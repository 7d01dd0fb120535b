//! The settings that decide the plugin's latency.

use epiglot_engine::internal::latency_samples;
use epiglot_engine::{Latency, Settings, Setup};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Delay {
    pub latency: Latency,
    /// Slack while Look Ahead is on, and otherwise 0.
    pub look_ahead_seconds: f32,
}

impl Delay {
    pub fn new(latency: Latency, settings: &Settings) -> Self {
        Self { latency, look_ahead_seconds: if settings.look_ahead { settings.slack } else { 0.0 } }
    }

    /// The latency to report to the host. `None` at a rate that the engine does not take.
    pub fn samples(self, sample_rate: f64) -> Option<u32> {
        Some(latency_samples(&Setup::new(sample_rate, 1, self.latency).ok()?, self.look_ahead_seconds) as u32)
    }

    /// The latency in seconds, which is the same at every rate but for rounding.
    pub fn seconds(self) -> f64 {
        const RATE_HZ: f64 = 48_000.0;
        self.samples(RATE_HZ).map_or(0.0, |samples| f64::from(samples) / RATE_HZ)
    }

    /// Latency and Look Ahead: the parts of the delay that are switched, and not dragged.
    pub fn switches(self) -> (Latency, bool) {
        (self.latency, self.look_ahead_seconds > 0.0)
    }
}
