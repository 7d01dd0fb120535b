//! The all-pole filter of one pulse. It comes from an autocorrelation, so it is always stable.

use crate::Setup;
use crate::dsp::fft::{Complex, Transforms};
use crate::dsp::prediction::{self, HIGHEST_ORDER};
use crate::synthesis::spectrum::{Spectrum, band_divisor, longest_transform};

/// −50 dB: the deepest that the filter follows the spectrum.
const NOISE_FLOOR: f32 = 1e-5;
/// Resonances are widened by about this much, so that none locks onto a harmonic.
const BLUR_HZ: f64 = 30.0;
/// Past this share of the modelled band, where a recording's own filter sets in, the response is held.
const TRUSTED: f32 = 0.92;

pub struct TractFilter {
    /// The whole band over the modelled one, which is 11 kHz or more.
    divisor: usize,
    blur: Vec<f32>,
    taps: Vec<f32>,
    powers: Vec<Complex>,
    correlation: Vec<f32>,
}

impl TractFilter {
    pub fn new(setup: &Setup) -> Self {
        let divisor = band_divisor(setup).div_ceil(2);
        let rate = setup.rate / divisor as f64;
        let order = ((rate / 1000.0) as usize + 6).min(HIGHEST_ORDER);
        let blur =
            (0..=order).map(|lag| (-0.5 * (std::f64::consts::TAU * BLUR_HZ * lag as f64 / rate).powi(2)).exp() as f32);
        let longest = longest_transform(setup) / divisor;
        let (powers, correlation) = (vec![Complex::ZERO; longest / 2 + 1], vec![0.0; longest.max(order + 1)]);
        Self { divisor, blur: blur.collect(), taps: vec![0.0; order + 1], powers, correlation }
    }

    /// Fits `spectrum` less a source whose power at each frequency, in cycles a sample, is `tilt`.
    pub fn fit(&mut self, transforms: &mut Transforms, spectrum: &Spectrum, tilt: impl Fn(f32) -> f32) {
        let length = spectrum.size / self.divisor;
        for (index, (power, bin)) in (0..).zip(self.powers[..=length / 2].iter_mut().zip(&spectrum.bins)) {
            *power = Complex::from(bin.norm_sqr() / tilt(index as f32 / spectrum.size as f32));
        }
        transforms.inverse(&mut self.powers, &mut self.correlation[..length]);
        self.correlation.iter_mut().zip(&self.blur).for_each(|(value, blur)| *value *= blur);
        self.correlation[0] *= 1.0 + NOISE_FLOOR;
        let order = (self.taps.len() - 1).min(length / 2);
        self.taps.fill(0.0);
        prediction::solve(&self.correlation, &mut self.taps[..=order]);
    }

    /// Divides `spectrum` by the filter, which leaves the residual.
    pub fn remove(&self, spectrum: &mut Spectrum) {
        self.for_bins(spectrum, 1.0, |bin, inverse| *bin *= inverse);
    }

    /// Multiplies `spectrum` by the filter of a tract that is `tract` times as long.
    pub fn apply(&self, spectrum: &mut Spectrum, tract: f32) {
        self.for_bins(spectrum, tract, |bin, inverse| *bin *= inverse.conj() / (inverse.norm_sqr() + 1e-12));
    }

    fn for_bins(&self, spectrum: &mut Spectrum, warp: f32, change: impl Fn(&mut Complex, Complex)) {
        let step = 2.0 * warp * self.divisor as f32 / spectrum.size as f32;
        let mut inverse = Complex::ONE;
        for (index, bin) in (0..).zip(&mut spectrum.bins[..=spectrum.size / 2]) {
            let share = index as f32 * step;
            if share <= TRUSTED {
                let delay = Complex::cis(-std::f32::consts::PI * share);
                inverse = self.taps.iter().rev().fold(Complex::ZERO, |sum, tap| sum * delay + tap);
            }
            change(bin, inverse);
        }
    }
}
