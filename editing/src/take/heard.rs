//! The voice on a curve's time axis: the song's take, the last phrase, or the last time round a loop of bars.

use epiglot_engine::Timebase;
use epiglot_engine::internal::note_of;

use super::time_axis::{TimeAxis, time_of};
use super::timeline::Take;
use super::trace::Trace;
use crate::monitor::Moment;

/// Between a man's and a woman's, for when no voice has been heard.
const DEFAULT_CENTRE_HERTZ: f32 = 160.0;

pub struct Heard<'a> {
    pub take: &'a Take,
    /// The axis's units in a second of the take.
    pub per_second: f64,
    pub centre_note: f32,
}

/// The take of a phrase or a loop, kept until more is heard.
#[derive(Default)]
pub struct Recent {
    take: Take,
    made_for: Option<(Timebase, u64)>,
}

impl<'a> Heard<'a> {
    /// `take` on the timeline, which counts in seconds.
    pub fn on_timeline(take: &'a Take) -> Self {
        Self { take, per_second: 1.0, centre_note: take.centre_note().unwrap_or(note_of(DEFAULT_CENTRE_HERTZ)) }
    }

    pub fn new(song: &'a Take, recent: &'a mut Recent, trace: &Trace, axis: &TimeAxis) -> Self {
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

fn last_loop(trace: &Trace, axis: &TimeAxis) -> Take {
    let played = trace.readings.iter().filter(|reading| reading.playhead.playing);
    played.map(|reading| Moment::at(time_of(axis.timebase, reading) / axis.bars_per_second, reading)).collect()
}
