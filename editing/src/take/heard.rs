//! The voice on a curve's time axis: the song's take, the last phrase, or the last time round a loop of bars.

use epiglot_engine::internal::note_of;
use epiglot_engine::{Reading, Timebase};

use super::clock::{Clock, time_of};
use crate::monitor::Moment;
use crate::take::Take;
use crate::trace::Trace;

/// Between a man's and a woman's, for when no voice has been heard.
const DEFAULT_CENTRE_HERTZ: f32 = 160.0;
/// Fewer are a cough or a knock, and no phrase.
const FEWEST_VOICED_READINGS: usize = 12;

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
    pub fn new(song: &'a Take, recent: &'a mut Recent, trace: &Trace, clock: &Clock) -> Self {
        let per_second = if matches!(clock.timebase, Timebase::Bars(_)) { clock.bars_per_second } else { 1.0 };
        let wanted = Some((clock.timebase, trace.count));
        if clock.timebase != Timebase::Timeline && std::mem::replace(&mut recent.made_for, wanted) != wanted {
            recent.take = if clock.timebase == Timebase::Phrase { last_phrase(trace) } else { last_loop(trace, clock) };
        }
        let take = if clock.timebase == Timebase::Timeline { song } else { &recent.take };
        let centre_note =
            take.centre_note().unwrap_or_else(|| note_of(trace.centre_hertz().unwrap_or(DEFAULT_CENTRE_HERTZ)));
        Self { take, per_second, centre_note }
    }
}

/// In seconds from its start.
pub fn last_phrase(trace: &Trace) -> Take {
    let all: Vec<&Reading> = trace.readings.iter().collect();
    let phrase = all.chunk_by(|one, next| one.phrase_seconds > 0.0 && next.phrase_seconds >= one.phrase_seconds).rfind(
        |phrase| phrase.iter().filter(|reading| reading.input_hertz.is_some()).count() >= FEWEST_VOICED_READINGS,
    );
    take_of(phrase.unwrap_or(&[]).iter().map(|reading| Moment::at(reading.phrase_seconds, reading)))
}

fn last_loop(trace: &Trace, clock: &Clock) -> Take {
    let played = trace.readings.iter().filter(|reading| reading.playhead.playing);
    take_of(played.map(|reading| Moment::at(time_of(clock.timebase, reading) / clock.bars_per_second, reading)))
}

fn take_of(moments: impl Iterator<Item = Moment>) -> Take {
    let mut take = Take::default();
    moments.for_each(|moment| take.push(moment));
    take.settle();
    take
}
