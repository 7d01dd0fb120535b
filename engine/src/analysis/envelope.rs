//! The spectral envelope of voiced sound, at equal steps of pitch, so that another tract only slides it along.
//!
//! The window is three periods long, and its power is averaged over the spacing of the harmonics. So the envelope does
//! not depend on where in the period it is taken, and shows no single harmonic.

use super::range::longest_period;
use crate::Setup;
use crate::dsp::cosine::CosineTable;
use crate::dsp::decibels::LOG_POWER_PER_DB;
use crate::dsp::fft::{Complex, Transforms};
use crate::dsp::ring::Ring;
use crate::dsp::vector::{TINY, map, multiply};

/// The time from one envelope to the next, in frames of the analysis: 20 ms. Nearer ones tell little more.
pub const STEP_FRAMES: i64 = 5;
pub const POINTS: usize = 176;
pub const POINTS_PER_OCTAVE: f32 = 24.0;
/// The frequency of the first point.
const LOWEST_HZ: f32 = 62.5;
/// The envelope is level above this, so that every sample rate from 16 kHz up gives the same.
pub const HIGHEST_HZ: f32 = 7200.0;
/// A recording is taken to be empty above this share of its sample rate.
const FILLED_SHARE: f32 = 0.48;
const WINDOW_PERIODS: f32 = 3.0;
/// The power is averaged over at least this share of its frequency: two points, as the tract's model reads every other.
const LEAST_WIDTH_SHARE: f32 = 0.058;
/// How far under its peak the envelope ends. What is fainter is the recording's noise.
const DEPTH_DB: f32 = 70.0;

/// The decibels at each point, against the highest.
pub type Envelope = [f32; POINTS];

/// The frequency of a `point`, which may be fractional.
pub fn hertz_at(point: f32) -> f32 {
    LOWEST_HZ * (point / POINTS_PER_OCTAVE).exp2()
}

/// The fractional point at this frequency.
pub fn point_at(hertz: f32) -> f32 {
    POINTS_PER_OCTAVE * (hertz / LOWEST_HZ).log2()
}

pub struct EnvelopeMeter {
    rate: f32,
    /// The frequency of each point.
    hertz: [f32; POINTS],
    transforms: Transforms,
    window: Vec<f32>,
    padded: Vec<f32>,
    bins: Vec<Complex>,
    /// The power below each bin's lower edge.
    power_below: Vec<f64>,
}

impl EnvelopeMeter {
    pub fn new(setup: &Setup) -> Self {
        let longest = (WINDOW_PERIODS * longest_period(setup.rate) as f32) as usize | 1;
        let size = Transforms::size_for(longest);
        Self {
            rate: setup.rate as f32,
            hertz: std::array::from_fn(|point| hertz_at(point as f32)),
            transforms: Transforms::new(size),
            window: vec![0.0; longest],
            padded: vec![0.0; size],
            bins: vec![Complex::ZERO; size / 2 + 1],
            power_below: vec![0.0; size / 2 + 2],
        }
    }

    /// Measures `voice` about `position`, or as near to that as it has been heard. It is level below `pitch_hertz`.
    pub fn measure(&mut self, voice: &[Ring], position: f64, pitch_hertz: f32) -> Envelope {
        let length = ((WINDOW_PERIODS * self.rate / pitch_hertz) as usize | 1).min(self.window.len());
        let size = Transforms::size_for(length);
        let bins_per_hertz = size as f32 / self.rate;
        let count = (((HIGHEST_HZ + pitch_hertz) * bins_per_hertz) as usize + 1).min(size / 2) + 1;
        self.sum_power(voice, position as i64 - length as i64 / 2, length, count);

        let below = |hertz: f32| {
            let place = (hertz * bins_per_hertz + 0.5).clamp(0.0, count as f32);
            let bin = (place as usize).min(count - 1);
            self.power_below[bin] + f64::from(place - bin as f32) * (self.power_below[bin + 1] - self.power_below[bin])
        };
        let mut envelope = self.hertz.map(|hertz| {
            let hertz = hertz.min(HIGHEST_HZ).max(pitch_hertz);
            let width = pitch_hertz.max(LEAST_WIDTH_SHARE * hertz);
            let power = (below(hertz + 0.5 * width) - below(hertz - 0.5 * width)).max(0.0) as f32 / width;
            TINY + if hertz < FILLED_SHARE * self.rate { power } else { 0.0 }
        });
        map(&mut envelope, |power| power.ln() / LOG_POWER_PER_DB);
        let peak = envelope.into_iter().fold(f32::MIN, f32::max);
        envelope.map(|level| (level - peak).max(-DEPTH_DB))
    }

    /// Fills `power_below` for `count` bins, from the `length` samples of every channel from `start`.
    fn sum_power(&mut self, voice: &[Ring], start: i64, length: usize, count: usize) {
        let (window, padded) = (&mut self.window[..length], &mut self.padded[..Transforms::size_for(length)]);
        CosineTable::new().fill_symmetric(window, (length / 2 + 1) as f32);
        self.power_below[..=count].fill(0.0);
        for channel in voice {
            padded[..length].copy_from_slice(channel.span_or_newest(start, length));
            padded[length..].fill(0.0);
            multiply(padded, window);
            self.transforms.forward(padded, &mut self.bins);
            let mut total = 0.0;
            for (below, bin) in self.power_below[1..=count].iter_mut().zip(&self.bins) {
                total += f64::from(bin.norm_sqr());
                *below += total;
            }
        }
    }
}
