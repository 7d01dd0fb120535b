//! What a window and the player share.

use std::sync::{Arc, Mutex, MutexGuard};

use epiglot_engine::{Curves, Settings};

use crate::lock::lock;
use crate::monitor::Monitor;
use crate::recording::Recording;
use crate::take::Take;

/// How much of a recording tells who speaks in it.
const EXCERPT_SECONDS: f64 = 30.0;

/// A recording with its take, and what is to be heard of it.
pub struct Deck {
    /// The original sound, which nothing changes.
    pub recording: Recording,
    /// The recording's notes and syllables.
    pub take: Arc<Take>,
    /// What has been played, for the displays.
    pub monitor: Monitor,
    transport: Mutex<Transport>,
}

/// How a recording is changed.
#[derive(Clone, Default, PartialEq)]
pub struct Sound {
    /// The parameters. With Bypass the original is played, at its own pace.
    pub settings: Settings,
    /// The curves, with the notes' edits.
    pub curves: Curves,
    /// Whether a mono recording comes out in stereo.
    pub is_spread: bool,
}

/// What is being played. All times are seconds of the recording, before Duration stretches them.
#[derive(Clone, Default)]
pub struct Transport {
    /// The playhead.
    pub seconds: f64,
    /// Whether the playhead moves.
    pub is_playing: bool,
    /// The stretch that plays over and over, if any.
    pub looped: Option<[f64; 2]>,
    /// The note that is being dragged. While nothing else plays, it sounds over and over.
    pub dragged: Option<[f64; 2]>,
    /// Why nothing can be heard, if that is so.
    pub problem: Option<String>,
    /// The sound to play.
    pub sound: Arc<Sound>,
    /// How often the playhead has been put somewhere, by which the player notices that.
    pub(super) seeks: u64,
}

impl Transport {
    /// Puts the playhead at these `seconds`.
    pub fn seek(&mut self, seconds: f64) {
        (self.seconds, self.seeks) = (seconds.max(0.0), self.seeks + 1);
    }
}

impl Deck {
    /// A deck that stands still at the start of `recording`.
    pub fn new(recording: Recording, take: Take) -> Self {
        Self { recording, take: Arc::new(take), monitor: Monitor::default(), transport: Mutex::default() }
    }

    /// The transport, locked.
    pub fn transport(&self) -> MutexGuard<'_, Transport> {
        lock(&self.transport)
    }

    /// Half a minute of the recording in one channel, from its first syllable: enough to tell who speaks.
    pub fn excerpt(&self) -> Option<Recording> {
        let (whole, [start, _]) = (&self.recording, self.take.extent()?);
        let frames = whole.span(whole.frames_in(start), whole.frames_in(EXCERPT_SECONDS)).chunks(whole.channels());
        Recording::new(whole.sample_rate(), 1, frames.map(mean).collect()).ok()
    }
}

/// The mean of a frame's channels.
pub(super) fn mean(frame: &[f32]) -> f32 {
    frame.iter().sum::<f32>() / frame.len() as f32
}
