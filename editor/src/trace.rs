//! What the engine has heard and done lately.

use std::collections::VecDeque;

use epiglot_engine::Reading;

/// The time between two readings.
pub const READING_SECONDS: f64 = crate::monitor::FRAME_SECONDS;
const KEPT_SECONDS: f64 = 30.0;
const MOST_READINGS: usize = (KEPT_SECONDS / READING_SECONDS) as usize;

#[derive(Default)]
pub struct Trace {
    /// Newest last.
    pub readings: VecDeque<Reading>,
}

impl Trace {
    pub fn push(&mut self, reading: Reading) {
        if self.readings.len() >= MOST_READINGS {
            self.readings.pop_front();
        }
        self.readings.push_back(reading);
    }
}
