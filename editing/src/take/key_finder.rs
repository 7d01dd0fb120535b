//! Keeps a guess at the key of what is being heard.

use super::key::KeyGuess;
use super::timeline::Take;
use super::trace::Trace;
use crate::monitor::FRAME_SECONDS;

/// The key is guessed afresh after this many readings, since a guess goes over the whole take.
const GUESS_READINGS: u64 = 200;

/// The latest guess, and when it was made.
#[derive(Default)]
pub struct KeyFinder {
    guess: Option<KeyGuess>,
    /// The trace's count of readings at the guess, in steps of `GUESS_READINGS`.
    made_at: Option<u64>,
}

impl KeyFinder {
    /// The key of the whole take or, without a song, of the last half minute.
    pub fn guess(&mut self, take: &Take, trace: &Trace) -> Option<&KeyGuess> {
        let now = Some(trace.count / GUESS_READINGS);
        if std::mem::replace(&mut self.made_at, now) != now {
            let times = (0_u32..).map(|index| f64::from(index) * FRAME_SECONDS);
            let lately = times.zip(trace.readings.iter().map(|reading| reading.input_hertz));
            self.guess = KeyGuess::of(take.pitch_track()).or_else(|| KeyGuess::of(lately));
        }
        self.guess.as_ref()
    }
}
