//! What a window is shown of the sound.

use epiglot_engine::Reading;

/// The length of a frame.
pub const FRAME_SECONDS: f64 = 0.01;
/// A peak below this is silence, and moves no meter.
pub const FLOOR_DB: f32 = -60.0;
/// The most samples that a frame holds of each side. A faster sample rate is divided, to fit.
pub const MOST_SAMPLES: usize = 480;
/// The index of the engine's input in a frame's `peaks` and `samples`.
pub const BEFORE: usize = 0;
/// The index of the engine's output in a frame's `peaks` and `samples`.
pub const AFTER: usize = 1;

/// The sound of [`FRAME_SECONDS`], before and after the engine. It is plain data, so the audio thread can fill it.
#[derive(Clone, Copy)]
pub struct MonitorFrame {
    /// The engine's reading at the frame's end.
    pub reading: Option<Reading>,
    /// The largest magnitude of any channel's samples, at [`BEFORE`] and [`AFTER`].
    pub peaks: [f32; 2],
    /// The rate of `samples`, which may be a fraction of the engine's.
    pub sample_rate: f32,
    /// The engine's latency, by which the output trails the input.
    pub latency_seconds: f32,
    /// The mean of the channels, at [`BEFORE`] and [`AFTER`].
    pub samples: [[f32; MOST_SAMPLES]; 2],
    /// How many of each side's `samples` are in use.
    pub length: usize,
}

impl MonitorFrame {
    /// A frame of `length` zeros, at most [`MOST_SAMPLES`].
    pub fn silent(sample_rate: f32, length: usize) -> Self {
        let samples = [[0.0; MOST_SAMPLES]; 2];
        Self { reading: None, peaks: [0.0; 2], sample_rate, latency_seconds: 0.0, samples, length }
    }
}
