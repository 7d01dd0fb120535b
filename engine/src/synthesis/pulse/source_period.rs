//! One source pulse, resampled for the tract, and what was measured of it.

use super::spectrum::interpolate;
use crate::dsp::fft::Complex;
use crate::dsp::vector::TINY;

/// The Nyquist frequency, in cycles a sample.
pub const NYQUIST: f32 = 0.5;
/// The cosine between neighbouring harmonics' turns at which they count neither as voice nor as noise.
const NEUTRAL_COSINE: f32 = 0.5;
/// Nothing below this is taken for noise: it carries the pitch of even a rough voice.
const LOWEST_NOISE_HZ: f32 = 1800.0;
/// The slope of the log power below the first harmonic, where the envelope is unknown. A slight rise toward 0 Hz gives
/// a new fundamental body.
const LOW_SLOPE_PER_HARMONIC: f32 = -0.5;

/// The source about one epoch. Lengths are in output samples.
#[derive(Clone)]
pub struct SourcePeriod {
    /// The number of the epoch, or `None` in an empty slot of the cache.
    pub epoch: Option<i64>,
    /// The ratio by which the source was stretched.
    pub tract: f64,
    /// If the period's end is a prediction, the position up to which the input had been heard.
    pub predicted_from: Option<f64>,
    /// For each channel: an odd number of samples with the mark in the middle, at least a period each way.
    pub channels: Vec<Vec<f32>>,
    /// How many of `channels` carry the voice.
    pub voice_channels: usize,
    /// The length of one period.
    pub length: f32,
    /// The natural logarithm of the power density at each harmonic.
    pub envelope: Vec<f32>,
    /// The power of all channels together, and of each.
    pub power: f32,
    pub channel_powers: Vec<f32>,
    /// Half the power above the band of the formants, in all channels together.
    pub top_power: f32,
    /// The complex amplitudes of the strongest channel's harmonics.
    pub harmonics: Vec<Complex>,
    /// The frequency above which the source does not repeat, in cycles a sample.
    pub noise_frequency: f32,
}

impl SourcePeriod {
    /// The frequency at which the harmonics end, in cycles a sample, given the period `before`. As far as they go, each
    /// has turned about as much as its neighbour since then, whatever the jitter.
    pub fn noise_after(&self, before: &Self, rate: f64) -> f32 {
        let turns = self.harmonics.iter().zip(&before.harmonics).map(|(now, then)| {
            let turn = now * then.conj();
            turn / (turn.re.abs() + turn.im.abs() + TINY)
        });
        let (mut last_turn, mut evidence, mut best_number, mut best_evidence) = (Complex::ZERO, 0.0, 0, 0.0);
        for (number, turn) in (1..).zip(turns) {
            let step = turn * last_turn.conj();
            evidence += step.re / (step.norm_sqr().sqrt() + TINY) - NEUTRAL_COSINE;
            if evidence > best_evidence || number == 1 {
                (best_number, best_evidence) = (number, evidence);
            }
            last_turn = turn;
        }
        let found =
            if best_number + 1 >= self.harmonics.len() { NYQUIST } else { (best_number as f32 + 0.5) / self.length };
        let found = found.max(LOWEST_NOISE_HZ / (rate * self.tract) as f32);
        // The frequency falls gradually and rises at once, because scattered harmonics are worse than gathered noise.
        found.max((found * before.noise_frequency).sqrt())
    }

    /// The logarithm of the power density at `frequency`, in cycles a sample.
    #[inline]
    pub fn envelope_at(&self, frequency: f32) -> f32 {
        let place = frequency * self.length - 1.0;
        interpolate(&self.envelope, place) + LOW_SLOPE_PER_HARMONIC * place.min(0.0)
    }
}
