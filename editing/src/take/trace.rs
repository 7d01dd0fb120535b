//! What the engine has heard and done lately.

use std::collections::VecDeque;

use epiglot_engine::Reading;

/// The time between two readings.
pub const READING_SECONDS: f64 = crate::monitor::FRAME_SECONDS;
const KEPT_SECONDS: f64 = 30.0;
const MOST_READINGS: usize = (KEPT_SECONDS / READING_SECONDS) as usize;
const HELD_READINGS: usize = 30;

#[derive(Default)]
pub struct Trace {
    /// Newest last.
    pub readings: VecDeque<Reading>,
    /// Of all that have come.
    pub count: u64,
}

impl Trace {
    pub fn push(&mut self, reading: Reading) {
        if self.readings.len() >= MOST_READINGS {
            self.readings.pop_front();
        }
        self.readings.push_back(reading);
        self.count += 1;
    }

    /// The median pitch.
    pub fn centre_hertz(&self) -> Option<f32> {
        median(self.readings.iter().filter_map(|reading| reading.input_hertz))
    }

    /// The latest voiced reading, held over a consonant so that a display does not flicker.
    pub fn voiced(&self) -> Option<&Reading> {
        self.readings.iter().rev().take(HELD_READINGS).find(|reading| reading.input_hertz.is_some())
    }
}

pub fn median(values: impl Iterator<Item = f32>) -> Option<f32> {
    let mut values: Vec<f32> = values.collect();
    let middle = values.len() / 2;
    (!values.is_empty()).then(|| *values.select_nth_unstable_by(middle, f32::total_cmp).1)
}
