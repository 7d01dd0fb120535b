//! What the engine has heard and done lately.

use std::collections::VecDeque;

use epiglot_engine::Reading;

use super::timeline::Take;
use crate::monitor::FRAME_SECONDS;
use crate::statistics::median;

const KEPT_SECONDS: f64 = 30.0;
const MOST_READINGS: usize = (KEPT_SECONDS / FRAME_SECONDS) as usize;
/// For how many readings the latest voiced one is held: longer than a consonant.
const HELD_READINGS: usize = 30;
/// With fewer voiced readings, a sound is a cough or a knock, and no phrase.
const PHRASE_VOICED_READINGS: usize = 12;
/// The speaker's usual pitch is told from no less than a second of voice.
const USUAL_VOICED_READINGS: usize = 100;

/// The engine's readings of the last half minute, one for each frame of the monitor.
#[derive(Default)]
pub struct Trace {
    /// The readings, the newest last.
    pub readings: VecDeque<Reading>,
    /// How many readings have ever come, which tells a cache when it is stale.
    pub(crate) count: u64,
}

impl Trace {
    /// Adds the newest reading. A full trace drops its oldest.
    pub(crate) fn push(&mut self, reading: Reading) {
        if self.readings.len() >= MOST_READINGS {
            self.readings.pop_front();
        }
        self.readings.push_back(reading);
        self.count += 1;
    }

    /// The input's median pitch, if any reading is voiced.
    pub(crate) fn centre_hertz(&self) -> Option<f32> {
        median(self.readings.iter().filter_map(|reading| reading.input_hertz))
    }

    /// The speaker's usual pitch, once enough has been said to tell it.
    pub fn usual_hertz(&self) -> Option<f32> {
        self.centre_hertz().filter(|_| count_voiced(&self.readings) >= USUAL_VOICED_READINGS)
    }

    /// The take of the latest phrase, in seconds from its start.
    pub fn last_phrase(&self) -> Take {
        let all: Vec<&Reading> = self.readings.iter().collect();
        let mut phrases =
            all.chunk_by(|one, next| one.phrase_seconds > 0.0 && next.phrase_seconds >= one.phrase_seconds);
        let phrase = phrases.rfind(|phrase| count_voiced(phrase.iter().copied()) >= PHRASE_VOICED_READINGS);
        Take::of_readings(phrase.unwrap_or(&[]).iter().map(|reading| (reading.phrase_seconds, *reading)))
    }

    /// The latest voiced reading, held over a consonant so that a display does not flicker.
    pub fn voiced(&self) -> Option<&Reading> {
        self.readings.iter().rev().take(HELD_READINGS).find(|reading| reading.input_hertz.is_some())
    }
}

fn count_voiced<'a>(readings: impl IntoIterator<Item = &'a Reading>) -> usize {
    readings.into_iter().filter(|reading| reading.input_hertz.is_some()).count()
}
