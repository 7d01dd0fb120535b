//! Speaking rate for a whole recording, which may become longer or shorter.
//!
//! Consonants sound drawn out long before vowels do. So unvoiced sound is stretched only so far, and the vowels and
//! pauses after it make up the rest.

use super::Timing;
use crate::Setup;
use crate::analysis::Frames;

const MOST_UNVOICED_STRETCH: f64 = 1.5;
/// How far the source may run ahead of an even pace. Beyond it, as in a whisper, unvoiced sound is stretched in full.
const MOST_LEAD_SECONDS: f64 = 0.08;
/// The slowest that other sound is played while it makes up, as a share of the even pace.
const MAKING_UP: f64 = 0.6;

pub struct FileTime {
    tick: f64,
    most_lead: f64,
    time: i64,
    /// Where an even pace would be.
    even_position: f64,
    lead: f64,
}

impl FileTime {
    /// Starts before the recording does, as the plugin would, so that both cut their ticks alike.
    pub fn new(setup: &Setup, duration: f64) -> Self {
        let time = setup.tick_samples() as i64 - setup.look_ahead_samples() as i64;
        Self {
            tick: setup.tick_samples() as f64,
            most_lead: MOST_LEAD_SECONDS * setup.rate,
            time,
            even_position: time as f64 / duration,
            lead: 0.0,
        }
    }

    /// The first output sample of the next tick.
    pub fn time(&self) -> i64 {
        self.time
    }

    /// The source position of the next tick.
    pub fn position(&self) -> f64 {
        self.even_position + self.lead
    }

    /// The output sample at which an even pace reaches source `position`, were `duration` to hold.
    pub fn time_of(&self, position: f64, duration: f64) -> f64 {
        self.time as f64 + (position - self.even_position) * duration
    }

    /// Timing that was drawn is kept to exactly, so consonants are spared only where it is `free`.
    pub fn next(&mut self, frames: &Frames, duration: f64, free: bool) -> Timing {
        let (position, even_speed) = (self.position(), duration.recip());
        let frame = frames.at(position);
        let extra_speed = if !free || frame.is_voiced() || frame.is_quiet() {
            -(self.lead / self.tick).min((1.0 - MAKING_UP) * even_speed)
        } else {
            (MOST_UNVOICED_STRETCH.recip() - even_speed).min((self.most_lead - self.lead) / self.tick).max(0.0)
        };
        let timing = Timing { time: self.time, position, speed: even_speed + extra_speed };
        self.time += self.tick as i64;
        self.even_position += even_speed * self.tick;
        self.lead += extra_speed * self.tick;
        timing
    }
}
