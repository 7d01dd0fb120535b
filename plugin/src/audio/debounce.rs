//! Decides when to act on a change of the plugin's latency, since each change interrupts the sound.

use crate::shared::delay::Delay;

/// How long Slack must rest before it moves the latency. Shorter restarts the plugin in the middle of a drag.
const REST_SECONDS: f64 = 0.3;

/// Lets a change of Latency or Look Ahead through at once, and one of Slack when it has come to rest.
#[derive(Default)]
pub struct Debounce {
    /// The delay that was wanted in the block before. `None` before the first block, so that what was set while
    /// nothing played counts as at rest.
    wanted: Option<Delay>,
    /// How much longer the wanted delay must stay the same.
    wait_seconds: f64,
}

impl Debounce {
    pub fn reset(&mut self) {
        *self = Self::default();
    }

    /// Tells whether `wanted` should now replace `present`. Call before each block.
    pub fn is_due(&mut self, present: Delay, wanted: Delay, block_seconds: f64) -> bool {
        if self.wanted.replace(wanted).is_some_and(|before| before != wanted) {
            self.wait_seconds = REST_SECONDS;
        }
        let rested = self.wait_seconds <= 0.0;
        self.wait_seconds = (self.wait_seconds - block_seconds).max(0.0);
        wanted != present && (rested || wanted.switches() != present.switches())
    }
}
