//! The control loop: from the queue's reserve, it decides how fast to play and when to skip.
//!
//! Only the reserve's lows matter, since a low is what runs dry. Time is cut into short windows, and the lowest reserve
//! of each is kept. The *excess* is the lowest of them all, less the margin.

/// The margin on a calm machine. Less is sooner, and drops out more often.
pub const LEAST_MARGIN_SECONDS: f64 = 0.002;
/// What each dropout adds to the margin.
const WIDENING_SECONDS: f64 = 0.003;
/// The most that dropouts add in all. More would keep the sound whole on a worse machine, and keep it late for longer.
const MOST_WIDENING_SECONDS: f64 = 0.012;
/// The seconds of margin that each second of playing takes back.
const NARROWING_PER_SECOND: f64 = 2e-4;
/// A gap this long is a stall, which no margin would have covered, so it widens nothing.
const STALL_SECONDS: f64 = 0.06;
/// For this long after the start the devices are settling, and a dropout widens nothing.
const STARTING_SECONDS: f64 = 1.0;

/// The length of one window. The loop acts at the end of each.
const WINDOW_SECONDS: f64 = 0.15;
/// The windows whose lows are kept: about two seconds.
const WINDOWS: usize = 13;
/// The time constant in which an excess is worked off. Shorter would oscillate, since a low lingers for two seconds.
const SETTLING_SECONDS: f64 = 4.0;
/// The most that the speed is changed by: five cents.
pub const MOST_CORRECTION_SHARE: f64 = 0.003;

/// A reserve that has stayed this far above the margin in all the windows is a backlog.
const LASTING_BACKLOG_SECONDS: f64 = 0.008;
/// A reserve that has stayed this far above the margin for one window is a backlog.
const WINDOW_BACKLOG_SECONDS: f64 = 0.012;
/// A reserve this far above the margin is a backlog at once.
pub const SUDDEN_BACKLOG_SECONDS: f64 = 0.15;

/// What the servo asks for at the end of a window.
pub enum Action {
    /// Drop this many seconds from the queue, and then call [`Servo::forget_lows`].
    Skip(f64),
    /// Resample at this multiple of the nominal ratio. Below 1, the queue drains faster.
    SetRatio(f64),
}

pub struct Servo {
    /// How long a chunk of the resampler lasts. It takes each whole, so the margin has room for one.
    chunk_seconds: f64,
    /// What dropouts have added to the margin, and calm has not yet taken back.
    widening_seconds: f64,
    played_seconds: f64,
    /// The lowest reserve in each window, in seconds, the present window first.
    lows: [f64; WINDOWS],
    /// How much of the present window has been played.
    window_seconds: f64,
}

impl Servo {
    pub fn new(chunk_seconds: f64) -> Self {
        let lows = [f64::MAX; WINDOWS];
        Self { chunk_seconds, widening_seconds: 0.0, played_seconds: 0.0, lows, window_seconds: 0.0 }
    }

    /// The reserve that is aimed at.
    pub fn margin_seconds(&self, least_seconds: f64) -> f64 {
        least_seconds + self.widening_seconds + self.chunk_seconds
    }

    /// Widens the margin after a dropout that lasted `gap_seconds`, if a wider one could have prevented it.
    pub fn note_dropout(&mut self, gap_seconds: f64) {
        if gap_seconds < STALL_SECONDS && self.played_seconds > STARTING_SECONDS {
            self.widening_seconds = (self.widening_seconds + WIDENING_SECONDS).min(MOST_WIDENING_SECONDS);
        }
    }

    /// Call after each block that was played, with the reserve that it left.
    pub fn next(&mut self, block_seconds: f64, reserve_seconds: f64, least_margin_seconds: f64) -> Option<Action> {
        self.lows[0] = self.lows[0].min(reserve_seconds);
        self.window_seconds += block_seconds;
        self.played_seconds += block_seconds;
        (self.window_seconds >= WINDOW_SECONDS).then(|| self.end_window(least_margin_seconds))
    }

    /// Call after a skip, which the lows so far do not allow for.
    pub fn forget_lows(&mut self) {
        self.lows = [f64::MAX; WINDOWS];
        self.window_seconds = 0.0;
    }

    fn end_window(&mut self, least_margin_seconds: f64) -> Action {
        let narrowing = NARROWING_PER_SECOND * std::mem::take(&mut self.window_seconds);
        self.widening_seconds = (self.widening_seconds - narrowing).max(0.0);
        let margin = self.margin_seconds(least_margin_seconds);
        if self.lows[0] - margin > WINDOW_BACKLOG_SECONDS {
            return Action::Skip(self.lows[0] - margin);
        }
        let excess = self.lows.into_iter().fold(f64::MAX, f64::min) - margin;
        if excess > LASTING_BACKLOG_SECONDS {
            return Action::Skip(excess);
        }
        self.lows.rotate_right(1);
        self.lows[0] = f64::MAX;
        Action::SetRatio(1.0 - (excess / SETTLING_SECONDS).clamp(-MOST_CORRECTION_SHARE, MOST_CORRECTION_SHARE))
    }
}
