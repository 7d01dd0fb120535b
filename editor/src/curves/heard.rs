//! The pitch just heard, laid on a curve's time axis.

use epiglot_engine::{Reading, Timebase};

use super::clock::{Clock, time_of};
use crate::trace::Trace;

/// Between a man's and a woman's, for when no voice has been heard.
const DEFAULT_CENTRE_HERTZ: f32 = 160.0;
/// Fewer are a cough or a knock, and no phrase.
const FEWEST_VOICED_READINGS: usize = 12;

/// Times, and the pitch wherever it is voiced.
pub type Track = Vec<(f64, Option<f32>)>;

pub struct Heard {
    /// The latest pass over each time, oldest first.
    pub track: Track,
    pub centre_hertz: f32,
}

impl Heard {
    pub fn new(trace: &Trace, clock: &Clock) -> Self {
        let track = if clock.timebase == Timebase::Phrase { last_phrase(trace) } else { last_pass(trace, clock) };
        let track = if track.is_empty() { phrase_at_playhead(trace, clock) } else { track };
        Self { track, centre_hertz: centre_hertz(trace) }
    }
}

/// The median pitch.
pub fn centre_hertz(trace: &Trace) -> f32 {
    let mut hertz: Vec<f32> = trace.readings.iter().filter_map(|reading| reading.input_hertz).collect();
    let middle = hertz.len() / 2;
    if hertz.is_empty() { DEFAULT_CENTRE_HERTZ } else { *hertz.select_nth_unstable_by(middle, f32::total_cmp).1 }
}

/// In seconds from its start. Empty if there has been none.
pub fn last_phrase(trace: &Trace) -> Track {
    let all: Track = trace.readings.iter().map(|reading| (reading.phrase_seconds, reading.input_hertz)).collect();
    all.chunk_by(|one, next| one.0 > 0.0 && next.0 >= one.0)
        .rfind(|phrase| phrase.iter().filter(|(_, hertz)| hertz.is_some()).count() >= FEWEST_VOICED_READINGS)
        .map_or_else(Track::new, <[_]>::to_vec)
}

/// For a song that has not played.
fn phrase_at_playhead(trace: &Trace, clock: &Clock) -> Track {
    let per_second = if matches!(clock.timebase, Timebase::Bars(_)) { clock.bars_per_second } else { 1.0 };
    let start = clock.now.unwrap_or(0.0);
    last_phrase(trace).into_iter().map(|(seconds, hertz)| (start + seconds * per_second, hertz)).collect()
}

/// Back to where the song last jumped, or once round the loop.
fn last_pass(trace: &Trace, clock: &Clock) -> Track {
    let played: Vec<&Reading> = trace.readings.iter().filter(|reading| reading.playhead.playing).collect();
    let pass = played.chunk_by(|one, next| next.playhead.seconds >= one.playhead.seconds).next_back().unwrap_or(&[]);
    let first_bar = pass.last().map_or(0.0, |latest| latest.playhead.bars - clock.end());
    let in_loop = pass.iter().filter(|reading| reading.playhead.bars > first_bar);
    in_loop.map(|reading| (time_of(clock.timebase, reading), reading.input_hertz)).collect()
}
