//! The voice on a curve's time axis: the song's take, the last phrase, or the last time round a loop of bars.

use epiglot_engine::Timebase;
use epiglot_engine::internal::note_of;

use super::time_axis::{TimeAxis, time_of};
use super::timeline::Take;
use super::trace::Trace;

/// The centre while no voice has been heard: between a man's pitch and a woman's.
const DEFAULT_CENTRE_HERTZ: f32 = 160.0;

/// The take that lies under a curve, and how its seconds map to the curve's time.
#[derive(Clone, Copy)]
pub struct Heard<'a> {
    /// The take that belongs to the curve's timebase.
    pub take: &'a Take,
    /// The axis's units in a second of the take.
    pub per_second: f64,
    /// The voice's median pitch as a MIDI note number, or a default if none has been heard.
    pub centre_note: f32,
}

/// The take of a phrase or a loop, kept until more is heard.
#[derive(Default)]
pub struct TakeCache {
    take: Take,
    /// The timebase, and the trace's count of readings, for which `take` was made.
    made_for: Option<(Timebase, u64)>,
}

impl<'a> Heard<'a> {
    /// The voice in `take` on the timeline, which counts in seconds.
    pub(crate) fn on_timeline(take: &'a Take) -> Self {
        Self { take, per_second: 1.0, centre_note: take.centre_note().unwrap_or(note_of(DEFAULT_CENTRE_HERTZ)) }
    }

    /// The voice on `axis`: the `song` on the timeline, and otherwise a take made from `trace` and cached in `recent`.
    pub fn new(song: &'a Take, recent: &'a mut TakeCache, trace: &Trace, axis: &TimeAxis) -> Self {
        let per_second = if matches!(axis.timebase, Timebase::Bars(_)) { axis.bars_per_second } else { 1.0 };
        let wanted = Some((axis.timebase, trace.count));
        if axis.timebase != Timebase::Timeline && std::mem::replace(&mut recent.made_for, wanted) != wanted {
            recent.take = if axis.timebase == Timebase::Phrase { trace.last_phrase() } else { last_loop(trace, axis) };
        }
        let take = if axis.timebase == Timebase::Timeline { song } else { &recent.take };
        let centre_note =
            take.centre_note().unwrap_or_else(|| note_of(trace.centre_hertz().unwrap_or(DEFAULT_CENTRE_HERTZ)));
        Self { take, per_second, centre_note }
    }
}

/// The take of a loop of bars, in seconds from its start. Each time round replaces the one before.
fn last_loop(trace: &Trace, axis: &TimeAxis) -> Take {
    let played = trace.readings.iter().filter(|reading| reading.playhead.playing);
    Take::of_readings(played.map(|reading| (time_of(axis.timebase, reading) / axis.bars_per_second, reading)))
}
