//! A filter with a given gain at each harmonic, which rings after the mark as a vocal tract does.
//!
//! The minimum phase comes from folding the real cepstrum of the gains onto positive time. Only the formants' band is
//! designed so; all above it gets one flat gain.

use wide::f32x8;

use super::spectrum::{Spectrum, band_divisor, interpolate, longest_transform};
use crate::Setup;
use crate::dsp::fft::{Complex, Transforms};
use crate::dsp::vector::LANES;

pub struct MinimumPhase {
    divisor: usize,
    cepstrum: Vec<f32>,
    response: Vec<Complex>,
    top_gain: f32,
}

impl MinimumPhase {
    pub fn new(setup: &Setup) -> Self {
        let (divisor, length) = (band_divisor(setup), longest_transform(setup) / band_divisor(setup));
        Self {
            divisor,
            cepstrum: vec![0.0; length],
            response: vec![Complex::ZERO; length / 2 + 2 * LANES],
            top_gain: 1.0,
        }
    }

    /// Designs the response for spectra of this `size`. `gains` are natural logarithms of amplitude, at the harmonics
    /// of a period of `grid` samples.
    pub fn design(&mut self, transforms: &mut Transforms, size: usize, grid: f32, gains: &[f32]) {
        let length = size / self.divisor;
        let (top, step) = (length / 2, grid / size as f32);
        for (bin, value) in (0..).zip(&mut self.response[..=top]) {
            *value = Complex::from(interpolate(gains, bin as f32 * step - 1.0));
        }
        self.top_gain = self.response[top].re.exp();
        let cepstrum = &mut self.cepstrum[..length];
        transforms.inverse(&mut self.response, cepstrum);
        cepstrum[1..top].iter_mut().for_each(|value| *value *= 2.0);
        cepstrum[top + 1..].fill(0.0);
        transforms.forward(cepstrum, &mut self.response);
        let scale = (length as f32).recip();
        for group in self.response[..(top + 1).next_multiple_of(LANES)].as_chunks_mut::<LANES>().0 {
            let magnitude = (f32x8::from_array(group.map(|value| value.re)) * scale).exp();
            let (sine, cosine) = (f32x8::from_array(group.map(|value| value.im)) * scale).sin_cos();
            let (real, imaginary) = ((magnitude * cosine).to_array(), (magnitude * sine).to_array());
            *group = std::array::from_fn(|lane| Complex::new(real[lane], imaginary[lane]));
        }
        self.response[top + 1..][..LANES].fill(Complex::ZERO);
    }

    pub fn apply(&self, spectrum: &mut Spectrum) {
        let top = spectrum.size / 2;
        let (low, high) = spectrum.bins[..=top].split_at_mut(top / self.divisor);
        low.iter_mut().zip(&self.response).for_each(|(bin, response)| *bin *= response);
        high.iter_mut().for_each(|bin| *bin *= self.top_gain);
    }
}
