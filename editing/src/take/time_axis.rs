//! A curve's time axis: where the playhead is on it, and where the beats fall.

use epiglot_engine::{Reading, Timebase};

use super::trace::Trace;
use crate::monitor::Moment;

/// 4/4 at 120 beats a minute, as in the engine.
const DEFAULT_BARS_PER_SECOND: f64 = 0.5;

pub struct TimeAxis {
    pub timebase: Timebase,
    pub bars_per_second: f64,
    /// Absent until something has been heard.
    pub now: Option<f64>,
    /// Whether the playhead waits for the host to play.
    pub is_stopped: bool,
    /// In the curve's unit of time.
    pub beat: f64,
    /// The time of the first bar line.
    pub origin: f64,
    pub beats_a_bar: u8,
}

impl TimeAxis {
    /// A bar of 4/4, until the user says otherwise.
    pub const USUAL_BEATS_A_BAR: u8 = 4;

    pub fn new(timebase: Timebase, trace: &Trace, beats_a_bar: u8) -> Self {
        let latest = trace.readings.back();
        let playhead = latest.map(|reading| reading.playhead).filter(|playhead| playhead.bars_per_second > 0.0);
        let bars_per_second = playhead.map_or(DEFAULT_BARS_PER_SECOND, |playhead| playhead.bars_per_second);
        let (bar, origin) = match (timebase, playhead) {
            (Timebase::Bars(_), _) => (1.0, 0.0),
            (Timebase::Timeline, Some(at)) => (bars_per_second.recip(), at.seconds - at.bars / bars_per_second),
            _ => (bars_per_second.recip(), 0.0),
        };
        let now = latest.map(|reading| time_of(timebase, reading));
        let is_stopped = timebase != Timebase::Phrase && playhead.is_some_and(|playhead| !playhead.playing);
        Self { is_stopped, timebase, bars_per_second, now, beat: bar / f64::from(beats_a_bar), origin, beats_a_bar }
    }

    pub fn nearest_beat(&self, time: f64) -> f64 {
        self.origin + ((time - self.origin) / self.beat).round() * self.beat
    }

    /// The curve is never read later than this.
    pub fn end(&self) -> f64 {
        if let Timebase::Bars(bars) = self.timebase { bars.into() } else { f64::INFINITY }
    }
}

/// Where the engine read a curve of this timebase.
pub fn time_of(timebase: Timebase, reading: &Reading) -> f64 {
    match timebase {
        Timebase::Timeline => Moment::of(reading).map_or(reading.playhead.seconds, |moment| moment.seconds),
        Timebase::Bars(bars) => reading.playhead.bars.rem_euclid(bars.into()),
        Timebase::Phrase => reading.phrase_seconds,
    }
}
