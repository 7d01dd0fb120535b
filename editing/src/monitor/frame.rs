//! What the editor is shown of the sound.

use epiglot_engine::Reading;
use epiglot_engine::internal::note_of;

/// The length of a frame.
pub const FRAME_SECONDS: f64 = 0.01;
/// A peak below this is silence, and moves no meter.
pub const FLOOR_DB: f32 = -60.0;
/// Faster sample rates are divided, to fit.
pub const MOST_SAMPLES: usize = 480;
/// The index of the engine's input.
pub const BEFORE: usize = 0;
/// The index of its output.
pub const AFTER: usize = 1;

/// The sound of [`FRAME_SECONDS`], before and after the engine. It is plain data, so the audio thread can fill it.
#[derive(Clone, Copy)]
pub struct MonitorFrame {
    /// The engine's, at the frame's end.
    pub reading: Option<Reading>,
    /// The largest sample of any channel.
    pub peaks: [f32; 2],
    /// That of `samples`.
    pub sample_rate: f32,
    /// The engine's.
    pub latency_seconds: f32,
    /// The mean of the channels.
    pub samples: [[f32; MOST_SAMPLES]; 2],
    /// How many of them are in use.
    pub length: usize,
}

impl MonitorFrame {
    /// A frame of `length` zeros, at most [`MOST_SAMPLES`].
    pub fn silent(sample_rate: f32, length: usize) -> Self {
        let samples = [[0.0; MOST_SAMPLES]; 2];
        Self { reading: None, peaks: [0.0; 2], sample_rate, latency_seconds: 0.0, samples, length }
    }
}

/// The voice at one time of the song: the part of a [`Reading`] that the take keeps.
#[derive(Clone, Copy)]
pub struct Moment {
    /// When the sound came in.
    pub seconds: f64,
    /// As a root mean square.
    pub level: f32,
    /// A MIDI note number, where it is voiced.
    pub note: Option<f32>,
    /// The note that it was given.
    pub output_note: Option<f32>,
}

impl Moment {
    /// `None` while the song is stopped.
    pub fn of(reading: &Reading) -> Option<Self> {
        reading.playhead.playing.then(|| Self::at(reading.playhead.seconds - f64::from(reading.lag_seconds), reading))
    }

    pub(crate) fn at(seconds: f64, reading: &Reading) -> Self {
        let output_note = reading.output_hertz.into_iter().flatten().next().map(note_of);
        Self { seconds, level: reading.input_level, note: reading.input_hertz.map(note_of), output_note }
    }
}
