//! The all-pole filter of one pulse. It comes from an autocorrelation, so it is always stable.

use std::f32::consts::PI;

use wide::f32x8;

use crate::Setup;
use crate::dsp::fft::{Complex, Transforms};
use crate::dsp::prediction::{self, HIGHEST_ORDER};
use crate::dsp::vector::LANES;
use crate::synthesis::air::loses_sibilants;
use crate::synthesis::pulse::spectrum::{Spectrum, band_divisor, longest_transform};

/// The deepest that the filter follows the spectrum: −50 dB.
const NOISE_FLOOR_POWER_RATIO: f32 = 1e-5;
/// The filter has one pole for each kilohertz of the modelled band's sample rate, and this many more.
const SPARE_POLES: usize = 6;
/// Resonances are widened by about this much, so that none locks onto a harmonic.
const BLUR_HZ: f64 = 30.0;
/// Past this share of the modelled band, where a recording's own filter sets in, the response is held.
const TRUSTED_SHARE: f32 = 0.92;
/// In a narrow band, a shorter tract squeezes the top by this ratio, so that no sibilant goes over the edge.
const SQUEEZE_RATIO: f32 = 1.5;

pub struct TractFilter {
    /// The ratio of the whole band to the modelled one, which reaches 11 kHz or more where the sample rate allows.
    divisor: usize,
    rate: f64,
    /// The Gaussian lag window that widens the resonances.
    blur: Vec<f32>,
    taps: Vec<f32>,
    powers: Vec<Complex>,
    correlation: Vec<f32>,
}

impl TractFilter {
    pub fn new(setup: &Setup) -> Self {
        let divisor = band_divisor(setup).div_ceil(2);
        let rate = setup.rate / divisor as f64;
        let order = ((rate / 1000.0) as usize + SPARE_POLES).min(HIGHEST_ORDER);
        let blur =
            (0..=order).map(|lag| (-0.5 * (std::f64::consts::TAU * BLUR_HZ * lag as f64 / rate).powi(2)).exp() as f32);
        let longest = longest_transform(setup) / divisor;
        let (powers, correlation) = (vec![Complex::ZERO; longest / 2 + 1], vec![0.0; longest.max(order + 1)]);
        Self { divisor, rate: setup.rate, blur: blur.collect(), taps: vec![0.0; order + 1], powers, correlation }
    }

    /// Fits `spectrum` less a source whose power at each frequency, in cycles a sample, is `tilt`.
    pub fn fit(&mut self, transforms: &mut Transforms, spectrum: &Spectrum, tilt: impl Fn(f32) -> f32) {
        let length = spectrum.size / self.divisor;
        for (index, (power, bin)) in (0..).zip(self.powers[..=length / 2].iter_mut().zip(&spectrum.bins)) {
            *power = Complex::from(bin.norm_sqr() / tilt(index as f32 / spectrum.size as f32));
        }
        transforms.inverse(&mut self.powers, &mut self.correlation[..length]);
        self.correlation.iter_mut().zip(&self.blur).for_each(|(value, blur)| *value *= blur);
        self.correlation[0] *= 1.0 + NOISE_FLOOR_POWER_RATIO;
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

    /// Calls `change` with each bin and the inverse filter's response there.
    fn for_bins(&self, spectrum: &mut Spectrum, warp: f32, change: impl Fn(&mut Complex, Complex)) {
        // Frequencies are shares of the modelled band.
        let step = 2.0 * warp * self.divisor as f32 / spectrum.size as f32;
        let squeezes = loses_sibilants(self.rate, warp.into());
        let last_trusted = (TRUSTED_SHARE / step).floor();
        let (mut indices, mut inverse) = (f32x8::from_array(std::array::from_fn(|lane| lane as f32)), Complex::ONE);
        let bins = &mut spectrum.bins[..=spectrum.size / 2];
        let (trusted, held) = bins.split_at_mut(bins.len().min(last_trusted as usize + 1));
        for group in trusted.chunks_mut(LANES) {
            let mut angles = indices * (-PI * step);
            if squeezes {
                let squeezed = 1.0 - SQUEEZE_RATIO * (1.0 - indices * (step / warp));
                angles = angles.min(-PI * squeezed.min(TRUSTED_SHARE.into()));
            }
            let (sine, cosine) = angles.sin_cos();
            let (real, imaginary) =
                self.taps.iter().rev().fold((f32x8::ZERO, f32x8::ZERO), |(real, imaginary), &tap| {
                    (real * cosine - imaginary * sine + tap, real * sine + imaginary * cosine)
                });
            for ((bin, real), imaginary) in group.iter_mut().zip(real.to_array()).zip(imaginary.to_array()) {
                inverse = Complex::new(real, imaginary);
                change(bin, inverse);
            }
            indices += LANES as f32;
        }
        held.iter_mut().for_each(|bin| change(bin, inverse));
    }
}
