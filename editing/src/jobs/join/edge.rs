//! The start or the end of a recording: what the voice does there, and changes that die away toward the middle.

use std::f32::consts::FRAC_PI_2;

use crate::progress::to_the_end;
use crate::recording::{Recording, level_db};

/// How far a change reaches into each side: about half a syllable.
pub const SMOOTHING_SECONDS: f64 = 0.1;
/// How much of an end is analysed or rendered: enough for the tracker to settle.
pub const CONTEXT_SECONDS: f64 = 0.4;
/// An edge is voiced if a pitch mark lies this near it.
const MOST_GAP_SECONDS: f64 = 0.03;
/// How much of an end gives its level.
const LEVEL_SECONDS: f64 = 0.025;
/// The edge's period is the median of this many periods.
const PERIODS: usize = 5;

/// An end of a recording.
#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Start,
    End,
}

/// Where a voiced recording can be cut.
#[derive(Clone, Copy)]
pub struct Edge {
    /// The frame of the outermost pitch mark.
    pub mark: usize,
    /// The voice's period at the edge.
    pub period_frames: f32,
}

impl Edge {
    /// The edge at this `side`, or `None` if the recording is not voiced there.
    pub fn voiced(recording: &Recording, side: Side) -> Option<Self> {
        let (start, part) = excerpt(recording, side, CONTEXT_SECONDS);
        let mut marks = to_the_end(|progress| part.analyze(progress)).epochs;
        if side == Side::End {
            marks.reverse();
        }
        let seconds = marks.first()?.seconds;
        let gap = if side == Side::End { part.seconds() - seconds } else { seconds };
        let mut periods: Vec<f64> = marks.iter().take(PERIODS).map(|mark| mark.period_seconds).collect();
        periods.sort_by(f64::total_cmp);
        let period_frames = (periods[periods.len() / 2] * part.rate()) as f32;
        (gap <= MOST_GAP_SECONDS && period_frames >= 1.0)
            .then(|| Self { mark: start + part.frames_in(seconds), period_frames })
    }
}

/// The level at this `side` of the recording, in decibels.
pub fn level(recording: &Recording, side: Side) -> f32 {
    level_db(&excerpt(recording, side, LEVEL_SECONDS).1.samples)
}

/// Eases the amplitude to `gain` at the edge, over `seconds`.
pub fn ramp(recording: &mut Recording, side: Side, seconds: f64, gain: f32) {
    let (frames, channels) = (recording.frames(), recording.channels());
    let reach = recording.frames_in(seconds).min(frames.div_ceil(2));
    for distance in 0..reach {
        let frame = if side == Side::End { frames - 1 - distance } else { distance };
        let factor = gain + (1.0 - gain) * (FRAC_PI_2 * distance as f32 / reach as f32).sin().powi(2);
        recording.samples[frame * channels..][..channels].iter_mut().for_each(|sample| *sample *= factor);
    }
}

/// The outermost `seconds`, and the frame at which they start.
pub fn excerpt(recording: &Recording, side: Side, seconds: f64) -> (usize, Recording) {
    let frames = recording.frames_in(seconds);
    let start = if side == Side::End { recording.frames().saturating_sub(frames) } else { 0 };
    (start, recording.with(recording.span(start, frames).to_vec()))
}
