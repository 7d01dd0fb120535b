//! How the estimates of the speaker read the analysis: each frame once, as soon as its pitch has settled.
//!
//! They read the whole look-ahead, so they know the speaker better than the place that is being played would tell.

use crate::Setup;
use crate::analysis::{Frames, UNSETTLED_FRAMES};

/// What one frame tells of the speaker.
#[derive(Clone, Copy)]
pub struct SettledFrame {
    /// The pitch as a MIDI note number. `None` where the sound is unvoiced, or too faint to be the speaker's.
    pub note: Option<f32>,
    /// How well the period repeats, up to 1.
    pub clarity: f32,
    /// Whether the tracker is sure of the pitch.
    pub is_sure: bool,
    pub power: f32,
    /// The source position of the frame's centre.
    pub position: f64,
    /// The time that the frame stands for.
    pub seconds: f32,
}

/// How far a reader has come through the frames.
#[derive(Clone, Copy, Default)]
pub struct FrameCursor {
    next_frame: i64,
}

impl FrameCursor {
    /// The frames that have settled since the last call.
    pub fn advance<'a>(&mut self, setup: &Setup, frames: &'a Frames) -> impl Iterator<Item = SettledFrame> + use<'a> {
        let (first, end, rate) = (self.next_frame, frames.settled_end(), setup.rate);
        self.next_frame = first.max(end);
        (first..end).map(move |number| {
            let frame = frames.get(number);
            SettledFrame {
                note: frame.note(rate).filter(|_| !frame.faint),
                clarity: frame.clarity,
                is_sure: frame.is_surely_voiced(),
                power: frame.power,
                position: frames.position_of(number),
                seconds: frames.hop_seconds(rate),
            }
        })
    }

    /// Passes over frames that are older than the look-ahead, so that a reader that was off has little to catch up on.
    pub fn skip_played(&mut self, setup: &Setup, frames: &Frames) {
        let look_ahead_frames = frames.number_at(setup.look_ahead_samples() as f64);
        self.next_frame = self.next_frame.max(frames.settled_end() - look_ahead_frames - UNSETTLED_FRAMES);
    }
}
