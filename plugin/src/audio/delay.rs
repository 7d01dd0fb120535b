//! The settings that decide the plugin's latency, and when a change to them is due.

use epiglot_engine::internal::latency_samples;
use epiglot_engine::{Latency, Settings, Setup};

/// How long Slack must rest before it moves the latency. Shorter restarts the plugin in the middle of a drag.
const REST_SECONDS: f64 = 0.3;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Delay {
    pub latency: Latency,
    /// 0 while Look Ahead is off.
    pub look_ahead_seconds: f32,
}

impl Delay {
    pub fn new(latency: Latency, settings: &Settings) -> Self {
        Self { latency, look_ahead_seconds: if settings.look_ahead { settings.slack } else { 0.0 } }
    }

    /// `None` at a rate that the engine does not take.
    pub fn samples(self, sample_rate: f64) -> Option<u32> {
        Some(latency_samples(&Setup::new(sample_rate, 1, self.latency).ok()?, self.look_ahead_seconds) as u32)
    }

    fn switches(self) -> (Latency, bool) {
        (self.latency, self.look_ahead_seconds > 0.0)
    }
}

/// Lets a change of Latency or Look Ahead through at once, and one of Slack when it has come to rest.
#[derive(Default)]
pub struct Debounce {
    /// `None` before the first block: what was set while nothing played is at rest.
    wanted: Option<Delay>,
    restless_seconds: f64,
}

impl Debounce {
    pub fn reset(&mut self) {
        *self = Self::default();
    }

    /// Call before each block. Tells whether `wanted` should now replace `present`.
    pub fn is_due(&mut self, present: Delay, wanted: Delay, block_seconds: f64) -> bool {
        if self.wanted.replace(wanted).is_some_and(|before| before != wanted) {
            self.restless_seconds = REST_SECONDS;
        }
        let rested = self.restless_seconds <= 0.0;
        self.restless_seconds = (self.restless_seconds - block_seconds).max(0.0);
        wanted != present && (rested || wanted.switches() != present.switches())
    }
}
