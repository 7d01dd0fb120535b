//! Speaking rate where as many samples go out as come in: time is borrowed during speech and paid back in pauses.
//!
//! The source position trails the input by a *lag* between zero and Slack, and the speed is 1 less the lag's slope. So
//! the only way to change the rate is to move the lag. Slower speech builds it up, and the next pause is shortened to
//! repay it. Faster speech uses it up, so each pause is lengthened to lay in enough for the next phrase. The lag that a
//! pause returns to is the *resting* lag.
//!
//! ```text
//!               Duration above 1                        Duration below 1
//!   Slack           _..---..                resting  `.                  .--.
//!                .-'        \                          `-.              /    `.
//!             .-'            \                            `-._         /
//! resting  .-'                \____.-'            0           ``--....'
//!          |    phrase    | pause  |                 |    phrase    | pause |
//! ```
//!
//! Near either limit the rate eases to 1. The two ends of a pause are timed as speech is, and the burst of a stop keeps
//! its own pace.
//!
//! With Look Ahead the host makes up for a fixed lag, the *credit*. The resting lag is then the credit, so each phrase
//! starts on time, and the upper limit is Slack above that.

use crate::Setup;
use crate::analysis::Analysis;
use crate::prosody::plan::Timing;
use crate::prosody::speaker::pause::may_be_retimed;

/// The length of phrase that can be sped up in full. Longer makes every faster phrase start later.
const PHRASE_SECONDS: f64 = 4.0;
/// The middle of a pause is played this many times faster or slower.
const PAUSE_SPEED: f64 = 5.0;
/// Within this distance of a limit, the rate eases to 1.
const EASING_SECONDS: f64 = 0.12;
/// The easing takes at most this share of the lag's range, so that a small Slack still has room for the full rate.
const MOST_EASING_SHARE: f64 = 0.25;
/// The easing leaves at least this share of the change of rate, so that the lag does reach its limit.
const LEAST_EASED_SHARE: f64 = 0.02;
/// How fast speech catches up when Slack is turned down below the lag.
const CATCH_UP_SPEED: f64 = 1.15;
/// The speech after a burst changes its rate this many times as much, until the burst's own pace is made up for.
const MAKE_UP_RATIO: f64 = 1.3;

/// What decides how the lag moves in one tick.
enum Case {
    /// The middle of a pause, where the lag hurries back to rest.
    Pause,
    /// Quiet with the lag at Look Ahead's credit. The lag stays, so that the next phrase starts on time.
    AwaitingPhrase,
    /// Slack has been turned down below the lag, so speech must catch up.
    BeyondSlack,
    /// Speech, or the edge of a pause, where the lag moves as Duration asks.
    Speech,
}

/// The lag in one tick, and its bounds, in samples.
#[derive(Clone, Copy)]
struct Lag {
    now: f64,
    resting: f64,
    most: f64,
}

pub struct LiveTime {
    rate: f64,
    tick_samples: f64,
    /// The lag in samples; `None` until the first tick.
    lag: Option<f64>,
    /// The lag that the host makes up for, with Look Ahead.
    credit_samples: f64,
    /// The change of lag that bursts have missed.
    owed_samples: f64,
    /// How much later still the notes' edits play the source. Pauses and bursts are looked for there.
    pub edit_delay_samples: f64,
}

impl LiveTime {
    pub fn new(setup: &Setup) -> Self {
        let tick_samples = setup.tick_samples() as f64;
        Self {
            rate: setup.rate,
            tick_samples,
            lag: None,
            credit_samples: 0.0,
            owed_samples: 0.0,
            edit_delay_samples: 0.0,
        }
    }

    pub fn reset(&mut self, credit_samples: usize) {
        *self = Self {
            lag: None,
            credit_samples: credit_samples as f64,
            owed_samples: 0.0,
            edit_delay_samples: 0.0,
            ..*self
        };
    }

    /// How late the source is heard. With Look Ahead it can be early.
    pub fn lag_samples(&self) -> f64 {
        self.lag.map_or(0.0, |lag| lag - self.credit_samples)
    }

    /// How much earlier the source could be played: the whole lag, with Look Ahead's credit.
    pub fn spare_samples(&self) -> f64 {
        self.lag.unwrap_or(0.0)
    }

    /// The timing of the tick that starts at output sample `time`.
    ///
    /// `duration` has the curve in it. `steady` is the part of it that is expected to last, which a pause prepares for.
    pub fn next(&mut self, time: i64, analysis: &Analysis, duration: f64, steady: f64, slack_seconds: f64) -> Timing {
        let lag = self.bounded_lag(steady, slack_seconds);
        let position = time as f64 + self.credit_samples - lag.now;
        let heard = position - self.edit_delay_samples;
        // Only unbroken speech makes up for a burst.
        let owed = std::mem::take(&mut self.owed_samples);

        let next_lag = match self.case(lag, analysis, heard, duration) {
            Case::Pause if lag.now > lag.resting => self.step(lag, lag.resting, PAUSE_SPEED),
            Case::Pause => self.step(lag, lag.resting, PAUSE_SPEED.recip()),
            Case::AwaitingPhrase => lag.now,
            Case::BeyondSlack if analysis.is_at_stop(heard) => lag.now,
            Case::BeyondSlack => self.step(lag, lag.most, duration.recip().max(CATCH_UP_SPEED)),
            Case::Speech => {
                let limit = if duration > 1.0 { lag.most } else { 0.0 };
                // A passing change is not eased, so that the time that one syllable borrows is paid back by the next.
                let easing = if steady == 1.0 { 1.0 } else { self.easing(lag, limit) };
                let change = self.spare_bursts((duration.recip() - 1.0).abs() * easing, owed, analysis, heard);
                self.step(lag, limit, 1.0 + change)
            }
        };
        self.lag = Some(next_lag);
        Timing { time, position, speed: 1.0 - (next_lag - lag.now) / self.tick_samples }
    }

    fn bounded_lag(&self, steady: f64, slack_seconds: f64) -> Lag {
        let most = self.credit_samples + slack_seconds * self.rate;
        let for_a_phrase = ((1.0 - steady) * PHRASE_SECONDS * self.rate).clamp(0.0, most).round();
        let resting = if self.credit_samples > 0.0 { self.credit_samples } else { for_a_phrase };
        Lag { now: self.lag.unwrap_or(resting), resting, most }
    }

    fn case(&self, lag: Lag, analysis: &Analysis, position: f64, duration: f64) -> Case {
        let (frames, is_idle) = (&analysis.frames, duration == 1.0 && lag.now == lag.resting);
        if !is_idle && may_be_retimed(frames, position, self.rate) {
            Case::Pause
        } else if lag.now == self.credit_samples && self.credit_samples > 0.0 && frames.at(position).is_quiet() {
            Case::AwaitingPhrase
        } else if lag.now > lag.most {
            Case::BeyondSlack
        } else {
            Case::Speech
        }
    }

    /// The lag after one tick toward `goal`, at a speed that differs from 1 by as much as `speed` does.
    fn step(&self, lag: Lag, goal: f64, speed: f64) -> f64 {
        let step = (1.0 - speed).abs() * self.tick_samples;
        goal.clamp(lag.now - step, lag.now + step)
    }

    /// The share of the change of rate that is left as the lag nears its `limit`.
    fn easing(&self, lag: Lag, limit: f64) -> f64 {
        let width = (EASING_SECONDS * self.rate).min(MOST_EASING_SHARE * lag.most);
        ((limit - lag.now).abs() / width).clamp(LEAST_EASED_SHARE, 1.0)
    }

    /// The change of speed to make for a `wanted` one: none in a burst, and more after it while samples are `owed`.
    fn spare_bursts(&mut self, wanted: f64, owed: f64, analysis: &Analysis, position: f64) -> f64 {
        let made = if wanted > 0.0 && analysis.is_at_stop(position) {
            0.0
        } else {
            (wanted + owed / self.tick_samples).min(MAKE_UP_RATIO * wanted)
        };
        self.owed_samples = if wanted > 0.0 { owed + (wanted - made) * self.tick_samples } else { 0.0 };
        made
    }
}
