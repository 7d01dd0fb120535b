//! The periods that one moment might have: the peaks of an autocorrelation.

use arrayvec::ArrayVec;
use wide::f32x8;

use crate::dsp::vector::LANES;

pub const MOST_CANDIDATES: usize = LANES;
/// A weaker peak is no candidate.
const WEAKEST: f32 = 0.1;
/// Whatever repeats after one period also repeats after two. So where there are too many peaks, each is ranked by its
/// height less this share of the best one before it.
const MULTIPLE_SHARE: f32 = 0.25;

#[derive(Clone, Copy)]
pub struct Peak {
    /// In samples of the band.
    pub lag: f32,
    pub height: f32,
    /// The highest peak at a shorter lag.
    pub best_shorter: f32,
    /// The frequency of a cosine that is as narrow, in radians a sample.
    pub sharpness: f32,
}

impl Peak {
    pub fn rank(&self) -> f32 {
        self.height - MULTIPLE_SHARE * self.best_shorter
    }
}

pub type Peaks = ArrayVec<Peak, MOST_CANDIDATES>;

/// The best peaks of `likeness` within `lags`, the best first. It must go on for a vector beyond them.
pub fn find(likeness: &[f32], lags: std::ops::Range<usize>) -> Peaks {
    let vector = |start: usize| f32x8::from_array(std::array::from_fn(|lane| likeness[start..][..LANES][lane]));
    let (mut peaks, mut best_shorter) = (Peaks::new(), 0.0_f32);
    for first in lags.clone().step_by(LANES) {
        let here = vector(first);
        let mut tops =
            (here.simd_gt(vector(first - 1).max(WEAKEST.into())) & here.simd_ge(vector(first + 1))).to_bitmask();
        while tops != 0 {
            let lag = first + tops.trailing_zeros() as usize;
            tops &= tops - 1;
            let peak = Peak { lag: lag as f32, height: height_at(likeness, lag), best_shorter, sharpness: 0.0 };
            best_shorter = best_shorter.max(peak.height);
            let place = peaks.iter().filter(|other| other.rank() >= peak.rank()).count();
            if place < MOST_CANDIDATES && lag < lags.end {
                peaks.truncate(MOST_CANDIDATES - 1);
                peaks.insert(place, peak);
            }
        }
    }
    refine(likeness, &mut peaks);
    peaks
}

/// Fits a sinusoid to three values, and gives the cosine of its frequency and its value a quarter turn on. A parabola
/// would underrate the narrow peaks of a soprano.
fn cosine_through(likeness: &[f32], lag: usize) -> (f32, f32) {
    let (before, peak, after) = (likeness[lag - 1], likeness[lag], likeness[lag + 1]);
    let cosine = ((before + after) / (2.0 * peak)).clamp(-0.9, 0.999_99);
    (cosine, (after - before) / (2.0 * (1.0 - cosine * cosine).sqrt()))
}

fn height_at(likeness: &[f32], lag: usize) -> f32 {
    let (_, quadrature) = cosine_through(likeness, lag);
    (likeness[lag].powi(2) + quadrature.powi(2)).sqrt().min(1.0)
}

/// Finds the places between the samples.
fn refine(likeness: &[f32], peaks: &mut Peaks) {
    let (mut cosines, mut tangents) = ([0.0; LANES], [0.0; LANES]);
    for (lane, peak) in peaks.iter().enumerate() {
        let (cosine, quadrature) = cosine_through(likeness, peak.lag as usize);
        cosines[lane] = cosine;
        tangents[lane] = quadrature / likeness[peak.lag as usize];
    }
    let sharpness = f32x8::from_array(cosines).acos();
    let offsets = (f32x8::from_array(tangents).atan() / sharpness).to_array();
    for ((peak, offset), sharpness) in peaks.iter_mut().zip(offsets).zip(sharpness.to_array()) {
        peak.lag += offset.clamp(-0.5, 0.5);
        peak.sharpness = sharpness;
    }
}
