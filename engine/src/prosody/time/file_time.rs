//! Speaking rate for a whole recording, which may become longer or shorter.
//!
//! Consonants sound drawn out long before vowels do. So unvoiced sound is stretched only so far, and the vowels and
//! pauses after it make up the rest. The burst of a stop keeps its own pace, at any rate.

use crate::Setup;
use crate::analysis::Analysis;
use crate::prosody::plan::Timing;

const MOST_UNVOICED_STRETCH: f64 = 1.5;
/// How far the source may run ahead of an even pace. Beyond it, as in a whisper, unvoiced sound is stretched in full.
const MOST_LEAD_SECONDS: f64 = 0.08;
/// How far it may be from an even pace for the sake of a burst.
const FARTHEST_SECONDS: f64 = 0.11;
/// The share of the even pace by which other sound is played slower or faster while it makes up.
const MAKING_UP: f64 = 0.4;
/// The same for unvoiced sound that is behind, where haste is less heard.
const UNVOICED_CATCHING_UP: f64 = 1.0;
/// How far ahead a burst is looked for.
const STOP_NOTICE_SECONDS: f64 = 0.015;
/// How long before its end a recording's length must be known, for all to be made up by then.
pub const NOTICE_SECONDS: f64 = FARTHEST_SECONDS / MAKING_UP + FARTHEST_SECONDS;

pub struct FileTime {
    rate: f64,
    tick: f64,
    time: i64,
    /// Where an even pace would be.
    pub even_position: f64,
    lead: f64,
    /// The recording's length, once that is known.
    pub length: f64,
}

impl FileTime {
    /// Starts before the recording does, as the plugin would, so that both cut their ticks alike.
    pub fn new(setup: &Setup) -> Self {
        let (tick, time) = (setup.tick_samples(), setup.tick_samples() as i64 - setup.look_ahead_samples() as i64);
        Self { rate: setup.rate, tick: tick as f64, time, even_position: time as f64, lead: 0.0, length: f64::INFINITY }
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
        self.time.max(0) as f64 + (position - self.even_position.max(0.0)) * duration
    }

    /// Timing that was drawn is kept to but for bursts, so other consonants are spared only where it is `free`.
    pub fn next(&mut self, analysis: &Analysis, duration: f64, free: bool) -> Timing {
        let position = self.position();
        // The silence before the recording keeps its pace, so that the first sample is played first.
        let silence = (-self.time as f64 / self.tick).clamp(0.0, 1.0);
        let even_speed = silence + (1.0 - silence) / duration;
        self.even_position += even_speed * self.tick;

        let frame = analysis.frames.at(position);
        // In fast speech, time for a burst is gained just before it and just after, so that the vowel is not late.
        let nears_stop = even_speed > 1.0 && analysis.is_at_stop(position + STOP_NOTICE_SECONDS * self.rate);
        let aim = if nears_stop { (even_speed - 1.0) * STOP_NOTICE_SECONDS * self.rate } else { 0.0 };
        let fastest = if frame.is_voiced() { MAKING_UP } else { UNVOICED_CATCHING_UP };
        let making_up = ((aim - self.lead) / self.tick).clamp(-MAKING_UP * even_speed, fastest * even_speed);
        let wanted = if self.time < 0 || (even_speed != 1.0 && analysis.is_at_stop(position)) {
            1.0 - even_speed
        } else if !free || frame.is_voiced() || frame.is_quiet() {
            making_up
        } else {
            let room = (MOST_LEAD_SECONDS * self.rate - self.lead) / self.tick;
            (MOST_UNVOICED_STRETCH.recip() - even_speed).max(0.0).min(room).max(making_up)
        };
        let farthest = (MAKING_UP * (self.length - self.even_position)).clamp(0.0, FARTHEST_SECONDS * self.rate);
        let extra_speed = wanted.clamp((-farthest - self.lead) / self.tick, (farthest - self.lead) / self.tick);
        let timing = Timing { time: self.time, position, speed: even_speed + extra_speed };
        self.time += self.tick as i64;
        self.lead += extra_speed * self.tick;
        timing
    }
}
