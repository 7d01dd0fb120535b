//! Speaking rate for a whole recording, which may become longer or shorter.
//!
//! Consonants sound drawn out long before vowels do. So unvoiced sound is stretched only so far, and the vowels and
//! pauses after it make up the rest. The burst of a stop keeps its own pace, at any rate.
//!
//! The source position is therefore that of an even pace plus a small *lead*, which returns to zero wherever it can.

use crate::Setup;
use crate::analysis::Analysis;
use crate::prosody::plan::Timing;

/// How many times longer unvoiced sound may become.
const MOST_UNVOICED_STRETCH: f64 = 1.5;
/// How far the source may run ahead of an even pace. Beyond it, as in a whisper, unvoiced sound is stretched in full.
const MOST_LEAD_SECONDS: f64 = 0.08;
/// How far the source may be from an even pace for the sake of a burst.
const FARTHEST_SECONDS: f64 = 0.11;
/// The share of the even pace by which other sound is played slower or faster while it makes up.
const MAKE_UP_SHARE: f64 = 0.4;
/// The share by which unvoiced sound that is behind is played faster. It is larger, as haste is less heard there.
const UNVOICED_MAKE_UP_SHARE: f64 = 1.0;
/// How far ahead a burst is looked for.
const STOP_NOTICE_SECONDS: f64 = 0.015;
/// How long before its end a recording's length must be known, for all to be made up by then.
pub const NOTICE_SECONDS: f64 = FARTHEST_SECONDS / MAKE_UP_SHARE + FARTHEST_SECONDS;

pub struct FileTime {
    rate: f64,
    tick_samples: f64,
    time: i64,
    /// The source position that an even pace would have reached.
    pub even_position: f64,
    /// How far the source position is ahead of `even_position`.
    lead: f64,
    /// The recording's length in samples. It is infinite until it is known.
    pub length: f64,
    /// How much later the notes' edits play the source. Consonants and bursts are looked for there.
    pub edit_delay_samples: f64,
}

impl FileTime {
    /// Starts before the recording does, as the plugin would, so that both cut their ticks alike.
    pub fn new(setup: &Setup) -> Self {
        let (tick, time) = (setup.tick_samples(), setup.tick_samples() as i64 - setup.look_ahead_samples() as i64);
        Self {
            rate: setup.rate,
            tick_samples: tick as f64,
            time,
            even_position: time as f64,
            lead: 0.0,
            length: f64::INFINITY,
            edit_delay_samples: 0.0,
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
        self.time.max(0) as f64 + (position - self.even_position.max(0.0)) * duration
    }

    /// The timing of the next tick. Without `spares_consonants`, as under a drawn curve, only bursts leave the even
    /// pace.
    pub fn next(&mut self, analysis: &Analysis, duration: f64, spares_consonants: bool) -> Timing {
        let (position, heard) = (self.position(), self.position() - self.edit_delay_samples);
        // The silence before the recording keeps its pace, so that the first sample is played first.
        let silence = (-self.time as f64 / self.tick_samples).clamp(0.0, 1.0);
        let even_speed = silence + (1.0 - silence) / duration;
        self.even_position += even_speed * self.tick_samples;

        let frame = analysis.frames.at(heard);
        // In fast speech, time for a burst is gained just before it and just after, so that the vowel is not late.
        let nears_stop = even_speed > 1.0 && analysis.is_at_stop(heard + STOP_NOTICE_SECONDS * self.rate);
        let aim = if nears_stop { (even_speed - 1.0) * STOP_NOTICE_SECONDS * self.rate } else { 0.0 };
        let fastest = if frame.is_voiced() { MAKE_UP_SHARE } else { UNVOICED_MAKE_UP_SHARE };
        let making_up =
            ((aim - self.lead) / self.tick_samples).clamp(-MAKE_UP_SHARE * even_speed, fastest * even_speed);
        // The speed that is wanted on top of the even pace.
        let wanted = if self.time < 0 || (even_speed != 1.0 && analysis.is_at_stop(heard)) {
            1.0 - even_speed
        } else if !spares_consonants || frame.is_voiced() || frame.is_quiet() {
            making_up
        } else {
            let room = (MOST_LEAD_SECONDS * self.rate - self.lead) / self.tick_samples;
            (MOST_UNVOICED_STRETCH.recip() - even_speed).max(0.0).min(room).max(making_up)
        };
        // The bound closes toward the end of the recording, so that no lead is left there.
        let farthest = (MAKE_UP_SHARE * (self.length - self.even_position)).clamp(0.0, FARTHEST_SECONDS * self.rate);
        let extra_speed =
            wanted.clamp((-farthest - self.lead) / self.tick_samples, (farthest - self.lead) / self.tick_samples);
        let timing = Timing { time: self.time, position, speed: even_speed + extra_speed };
        self.time += self.tick_samples as i64;
        self.lead += extra_speed * self.tick_samples;
        timing
    }
}
