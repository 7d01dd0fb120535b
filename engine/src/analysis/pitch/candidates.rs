//! The periods that one moment might have: the peaks of an autocorrelation.

use arrayvec::ArrayVec;
use wide::f32x8;

use crate::dsp::vector::LANES;

pub const MOST_CANDIDATES: usize = LANES;
/// A weaker peak is no candidate.
const WEAKEST_CORRELATION: f32 = 0.1;
/// Where there are too many peaks, each is ranked by its height less this share of the highest one at a shorter lag,
/// since whatever repeats after one period also repeats after two.
const MULTIPLE_SHARE: f32 = 0.25;
/// The limits on the cosine of a fitted sinusoid's frequency, which keep its sine away from zero.
const LEAST_COSINE: f32 = -0.9;
const MOST_COSINE: f32 = 0.999_99;

#[derive(Clone, Copy)]
pub struct Peak {
    /// The peak's lag, in samples of the band.
    pub lag: f32,
    pub height: f32,
    /// The height of the highest peak at a shorter lag.
    pub best_shorter: f32,
    /// The frequency of a cosine that is as narrow as the peak, in radians a sample.
    pub sharpness: f32,
}

impl Peak {
    pub fn rank(&self) -> f32 {
        self.height - MULTIPLE_SHARE * self.best_shorter
    }
}

pub type Peaks = ArrayVec<Peak, MOST_CANDIDATES>;

/// The best peaks of `correlation` within `lags`, the best first. `correlation` must go on for a vector past `lags`.
pub fn find(correlation: &[f32], lags: std::ops::Range<usize>) -> Peaks {
    let vector = |start: usize| f32x8::from_array(std::array::from_fn(|lane| correlation[start..][..LANES][lane]));
    let (mut peaks, mut best_shorter) = (Peaks::new(), 0.0_f32);
    for first in lags.clone().step_by(LANES) {
        let here = vector(first);
        let mut tops = (here.simd_gt(vector(first - 1).max(WEAKEST_CORRELATION.into()))
            & here.simd_ge(vector(first + 1)))
        .to_bitmask();
        while tops != 0 {
            let lag = first + tops.trailing_zeros() as usize;
            tops &= tops - 1;
            let peak = Peak { lag: lag as f32, height: height_at(correlation, lag), best_shorter, sharpness: 0.0 };
            best_shorter = best_shorter.max(peak.height);
            let place = peaks.iter().filter(|other| other.rank() >= peak.rank()).count();
            if place < MOST_CANDIDATES && lag < lags.end {
                peaks.truncate(MOST_CANDIDATES - 1);
                peaks.insert(place, peak);
            }
        }
    }
    refine(correlation, &mut peaks);
    peaks
}

/// Fits a sinusoid to three values, and gives the cosine of its frequency and its value a quarter turn on. A parabola
/// would underrate the narrow peaks of a soprano.
fn cosine_through(correlation: &[f32], lag: usize) -> (f32, f32) {
    let (before, peak, after) = (correlation[lag - 1], correlation[lag], correlation[lag + 1]);
    let cosine = ((before + after) / (2.0 * peak)).clamp(LEAST_COSINE, MOST_COSINE);
    (cosine, (after - before) / (2.0 * (1.0 - cosine * cosine).sqrt()))
}

/// The height between the samples of the peak at `lag`.
fn height_at(correlation: &[f32], lag: usize) -> f32 {
    let (_, quadrature) = cosine_through(correlation, lag);
    (correlation[lag].powi(2) + quadrature.powi(2)).sqrt().min(1.0)
}

/// Moves each peak's lag to its place between the samples, and sets its sharpness.
fn refine(correlation: &[f32], peaks: &mut Peaks) {
    let (mut cosines, mut tangents) = ([0.0; LANES], [0.0; LANES]);
    for (lane, peak) in peaks.iter().enumerate() {
        let (cosine, quadrature) = cosine_through(correlation, peak.lag as usize);
        cosines[lane] = cosine;
        tangents[lane] = quadrature / correlation[peak.lag as usize];
    }
    let sharpness = f32x8::from_array(cosines).acos();
    let offsets = (f32x8::from_array(tangents).atan() / sharpness).to_array();
    for ((peak, offset), sharpness) in peaks.iter_mut().zip(offsets).zip(sharpness.to_array()) {
        peak.lag += offset.clamp(-0.5, 0.5);
        peak.sharpness = sharpness;
    }
}
