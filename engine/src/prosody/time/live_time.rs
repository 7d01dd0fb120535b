//! Speaking rate where as many samples go out as come in: time is borrowed during speech and paid back in pauses.
//!
//! The source position trails the input by a lag between zero and Slack. Slower speech builds the lag up, and pauses
//! are shortened to repay it. Faster speech uses it up, and pauses are lengthened to lay in more.

use crate::Setup;
use crate::analysis::{Analysis, Frames};
use crate::prosody::plan::Timing;

/// The length of phrase that can be sped up in full.
const PHRASE_SECONDS: f64 = 4.0;
/// A shorter silence may be the closure of a stop.
const SHORTEST_PAUSE_SECONDS: f64 = 0.2;
/// The two ends of a pause keep their pace, so that it is still heard as one.
const PAUSE_EDGE_SECONDS: f64 = 0.07;
/// The middle of a pause is played this much faster or slower.
const PAUSE_SPEED: f64 = 5.0;
/// Within this distance of a limit, the rate eases to 1.
const EASING_SECONDS: f64 = 0.12;
/// How fast speech catches up when Slack is turned down below the lag.
const CATCH_UP_SPEED: f64 = 1.15;
/// The burst of a stop keeps its own pace. The speech after it changes this many times as much, until that is made up.
const MAKING_UP: f64 = 1.3;

pub struct LiveTime {
    rate: f64,
    tick: f64,
    /// In samples; `None` until the first tick.
    lag: Option<f64>,
    /// The lag that the host makes up for, with Look Ahead.
    credit: f64,
    /// The change of lag that bursts have missed.
    owed: f64,
}

impl LiveTime {
    pub fn new(setup: &Setup) -> Self {
        Self { rate: setup.rate, tick: setup.tick_samples() as f64, lag: None, credit: 0.0, owed: 0.0 }
    }

    pub fn reset(&mut self, credit_samples: usize) {
        *self = Self { lag: None, credit: credit_samples as f64, owed: 0.0, ..*self };
    }

    /// How late the source is heard. With Look Ahead it can be early.
    pub fn lag_samples(&self) -> f64 {
        self.lag.map_or(0.0, |lag| lag - self.credit)
    }

    /// `duration` has the curve in it. `steady` is the part that is expected to last, which a pause prepares for.
    pub fn next(&mut self, time: i64, analysis: &Analysis, duration: f64, steady: f64, slack_seconds: f64) -> Timing {
        let frames = &analysis.frames;
        let slack = self.credit + slack_seconds * self.rate;
        let held_back = ((1.0 - steady) * PHRASE_SECONDS * self.rate).clamp(0.0, slack).round();
        let resting = if self.credit > 0.0 { self.credit } else { held_back };
        let lag = self.lag.unwrap_or(resting);
        let position = time as f64 + self.credit - lag;

        let toward = |goal: f64, speed: f64| {
            let step = (1.0 - speed).abs() * self.tick;
            goal.clamp(lag - step, lag + step)
        };
        let owed = std::mem::take(&mut self.owed);
        let next_lag = if (duration != 1.0 || lag != resting) && self.is_pause(frames, position) {
            toward(resting, if lag > resting { PAUSE_SPEED } else { PAUSE_SPEED.recip() })
        } else if lag == self.credit && self.credit > 0.0 && frames.at(position).is_quiet() {
            // The end of a pause keeps its pace too, so that the phrase starts on time.
            lag
        } else if lag > slack {
            if analysis.is_at_stop(position) { lag } else { toward(slack, duration.recip().max(CATCH_UP_SPEED)) }
        } else {
            let limit = if duration > 1.0 { slack } else { 0.0 };
            let freedom = ((limit - lag).abs() / (EASING_SECONDS * self.rate).min(0.25 * slack)).clamp(0.02, 1.0);
            // What passes is made in full, so that time that one syllable borrows is paid back by the next.
            let freedom = if steady == 1.0 { 1.0 } else { freedom };
            let change = (duration.recip() - 1.0).abs() * freedom;
            let made = if change > 0.0 && analysis.is_at_stop(position) {
                0.0
            } else {
                (change + owed / self.tick).min(MAKING_UP * change)
            };
            self.owed = if change > 0.0 { owed + (change - made) * self.tick } else { 0.0 };
            toward(limit, 1.0 + made)
        };
        self.lag = Some(next_lag);
        Timing { time, position, speed: 1.0 - (next_lag - lag) / self.tick }
    }

    fn is_pause(&self, frames: &Frames, position: f64) -> bool {
        let (shortest, edge) = (SHORTEST_PAUSE_SECONDS * self.rate, PAUSE_EDGE_SECONDS * self.rate);
        let (before, after) = frames.quiet_around(position, shortest);
        before.min(after) >= edge && before + after.min(frames.known_until() - position) >= shortest
    }
}
