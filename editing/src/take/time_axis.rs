//! A curve's time axis: where the playhead is on it, and where the beats fall.

use epiglot_engine::{Reading, Timebase};

use super::trace::Trace;
use crate::monitor::source_seconds;

/// The tempo where the host gives none: 4/4 at 120 beats a minute, as in the engine.
const DEFAULT_BARS_PER_SECOND: f64 = 0.5;

/// The time along a curve. Its unit is the bar for a loop of bars, and otherwise the second.
#[derive(Clone, Copy)]
pub struct TimeAxis {
    /// What the curve's time is counted from.
    pub timebase: Timebase,
    /// The host's tempo, or a default.
    pub bars_per_second: f64,
    /// The time at which the engine last read the curve. Absent until something has been heard.
    pub now: Option<f64>,
    /// Whether the playhead waits for the host to play.
    pub is_stopped: bool,
    /// The length of a beat, in the axis's unit.
    pub beat: f64,
    /// The time of the first bar line.
    pub origin: f64,
    /// The number of beats in a bar.
    pub beats_a_bar: u8,
}

impl TimeAxis {
    /// The beats in a bar until the user says otherwise: 4/4.
    pub const USUAL_BEATS_A_BAR: u8 = 4;

    /// The axis of `timebase`, with the tempo and the playhead of the latest reading in `trace`.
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

    /// The timeline, with no host that plays it.
    pub fn timeline() -> Self {
        Self::new(Timebase::Timeline, &Trace::default(), Self::USUAL_BEATS_A_BAR)
    }

    /// The time of the beat that is nearest to `time`.
    pub fn nearest_beat(&self, time: f64) -> f64 {
        self.origin + ((time - self.origin) / self.beat).round() * self.beat
    }

    /// The latest time at which the curve is read: the end of a loop of bars, or else infinity.
    pub fn end(&self) -> f64 {
        if let Timebase::Bars(bars) = self.timebase { bars.into() } else { f64::INFINITY }
    }
}

/// The time at which the engine read a curve of this timebase, when it gave `reading`.
pub fn time_of(timebase: Timebase, reading: &Reading) -> f64 {
    match timebase {
        Timebase::Timeline => source_seconds(reading).unwrap_or(reading.playhead.seconds),
        Timebase::Bars(bars) => reading.playhead.bars.rem_euclid(bars.into()),
        Timebase::Phrase => reading.phrase_seconds,
    }
}
