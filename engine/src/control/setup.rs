//! What an engine is made for: sample rate, channels and look-ahead.

use std::ops::RangeInclusive;

use crate::dsp::glide::Glide;

const SAMPLE_RATES: RangeInclusive<f64> = 1_000.0..=768_000.0;
const CHANNELS: RangeInclusive<usize> = 1..=64;
/// The step in which every stage runs. A longer tick takes more of the look-ahead, and a shorter one more time.
const TICK_SECONDS: f64 = 0.001;
/// How far before the planned position the synthesis may read.
const LOOK_BACK_SECONDS: f64 = 0.5;

/// How far the engine looks ahead.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Latency {
    /// As far as helps, which is 2 s. For files.
    Offline,
    /// 40 ms.
    Studio,
    /// 10 ms.
    Live,
    /// 3 ms.
    Instant,
}

/// A sample rate or channel count that the engine does not take.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SetupError {
    /// The sample rate, in hertz.
    #[error("a sample rate of {0} Hz is outside {low} to {high} Hz", low = SAMPLE_RATES.start(), high = SAMPLE_RATES.end())]
    SampleRate(f64),
    /// The channel count.
    #[error("{0} channels are outside {low} to {high}", low = CHANNELS.start(), high = CHANNELS.end())]
    Channels(usize),
}

/// A checked sample rate, channel count and latency.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Setup {
    pub(crate) rate: f64,
    pub(crate) channels: usize,
    pub(crate) latency: Latency,
}

impl Setup {
    /// Takes 1 to 768 kHz and 1 to 64 channels. All channels are taken to carry the same voice.
    pub fn new(sample_rate: f64, channels: usize, latency: Latency) -> Result<Self, SetupError> {
        if !SAMPLE_RATES.contains(&sample_rate) {
            return Err(SetupError::SampleRate(sample_rate));
        }
        if !CHANNELS.contains(&channels) {
            return Err(SetupError::Channels(channels));
        }
        Ok(Self { rate: sample_rate, channels, latency })
    }

    /// The whole samples in `seconds`. The margin keeps an exact count from being rounded down.
    pub(crate) fn samples(&self, seconds: f64) -> usize {
        (seconds * self.rate + 1e-6) as usize
    }

    pub(crate) fn tick_samples(&self) -> usize {
        self.samples(TICK_SECONDS)
    }

    pub(crate) fn tick_seconds(&self) -> f64 {
        self.tick_samples() as f64 / self.rate
    }

    /// One silent tick for each channel.
    pub(crate) fn tick_buffers(&self) -> Vec<Vec<f32>> {
        vec![vec![0.0; self.tick_samples()]; self.channels]
    }

    /// The pace of a [`Glide`] that steps once a tick, for a time constant of `seconds`.
    pub(crate) fn pace(&self, seconds: f64) -> f32 {
        Glide::pace(seconds, self.rate / self.tick_samples() as f64)
    }

    /// How much input is in use at once, apart from any lag.
    pub(crate) fn reach_seconds(&self) -> f64 {
        self.look_ahead_samples() as f64 / self.rate + LOOK_BACK_SECONDS
    }

    pub(crate) fn look_ahead_samples(&self) -> usize {
        self.samples(match self.latency {
            Latency::Offline => 2.0,
            Latency::Studio => 0.040,
            Latency::Live => 0.010,
            Latency::Instant => 0.003,
        })
    }
}
