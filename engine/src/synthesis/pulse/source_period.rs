//! One source pulse, resampled for the tract, and what was measured of it.

use super::spectrum::interpolate;
use crate::dsp::fft::Complex;
use crate::dsp::vector::TINY;

/// The cosine between neighbouring harmonics' turns at which they count neither as voice nor as noise.
const AGREEMENT: f32 = 0.5;
/// Nothing below this is taken for noise: it carries the pitch of even a rough voice.
const LOWEST_NOISE_HZ: f32 = 1800.0;
/// Below the first harmonic the envelope is unknown. A slight rise, in nepers a harmonic, gives a new fundamental body.
const LOW_SLOPE: f32 = -0.5;

/// The source about one epoch. Lengths are in output samples.
#[derive(Clone)]
pub struct SourcePeriod {
    pub epoch: Option<i64>,
    pub tract: f64,
    /// How much of the input had been heard, if the period's end had not.
    pub heard: Option<f64>,
    /// For each channel: an odd number of samples with the mark in the middle, at least a period each way.
    pub channels: Vec<Vec<f32>>,
    /// How many of them carry the voice.
    pub used: usize,
    pub length: f32,
    /// The natural logarithm of the power density at each harmonic.
    pub envelope: Vec<f32>,
    /// The power of all channels together, and of each.
    pub power: f32,
    pub channel_powers: Vec<f32>,
    /// Half the power above the band of the formants, in all channels together.
    pub top_power: f32,
    /// The strongest channel's.
    pub harmonics: Vec<Complex>,
    /// Above this, in cycles a sample, the source does not repeat.
    pub noise_frequency: f32,
}

impl SourcePeriod {
    /// Where the harmonics end, given the period `before`. As far as they go, each has turned about as much as its
    /// neighbour since then, whatever the jitter.
    pub fn noise_after(&self, before: &Self, rate: f64) -> f32 {
        let turns = self.harmonics.iter().zip(&before.harmonics).map(|(now, then)| {
            let turn = now * then.conj();
            turn / (turn.re.abs() + turn.im.abs() + TINY)
        });
        let (mut last_turn, mut evidence, mut best) = (Complex::ZERO, 0.0, (0, 0.0));
        for (number, turn) in (1..).zip(turns) {
            let step = turn * last_turn.conj();
            evidence += step.re / (step.norm_sqr().sqrt() + TINY) - AGREEMENT;
            if evidence > best.1 || number == 1 {
                best = (number, evidence);
            }
            last_turn = turn;
        }
        let found = if best.0 + 1 >= self.harmonics.len() { 0.5 } else { (best.0 as f32 + 0.5) / self.length };
        let found = found.max(LOWEST_NOISE_HZ / (rate * self.tract) as f32);
        // It rises at once, because scattered harmonics are worse than gathered noise.
        found.max((found * before.noise_frequency).sqrt())
    }

    /// The logarithm of the power density at `frequency`, in cycles a sample.
    #[inline]
    pub fn envelope_at(&self, frequency: f32) -> f32 {
        let place = frequency * self.length - 1.0;
        interpolate(&self.envelope, place) + LOW_SLOPE * place.min(0.0)
    }
}
