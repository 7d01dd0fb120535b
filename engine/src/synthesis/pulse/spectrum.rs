//! The spectrum of a windowed pulse, with its mark at time zero, and the levels of the harmonics that it would give.

use crate::Setup;
use crate::analysis::longest_period;
use crate::dsp::fft::{Complex, Transforms};
use crate::dsp::vector::{LANES, TINY, dot, spline_weights, sum};

/// A transform is this many half windows long, so that its bins are close enough to interpolate between.
pub const PADDED_HALVES: f64 = 3.2;
/// The *band of the formants*, whose harmonics are treated one by one, reaches at least this high. Above it lies mostly
/// noise, which is treated as one band.
const FORMANTS_HZ: f64 = 5_500.0;
/// The smallest transform of the band of the formants.
pub const SMALLEST_BAND_TRANSFORM: usize = 16;
/// Room in the longest transform beyond the padded window.
const SPARE_SECONDS: f64 = 0.004;
/// Harmonics that are closer than this cannot be told apart.
const LEAST_HARMONIC_SPACING_BINS: f32 = 2.2;

/// The longest half of a window, in samples: the longest source period, at the longest tract.
pub fn longest_half(setup: &Setup) -> usize {
    2 * longest_period(setup.rate) + 1
}

/// The size of the largest transform that a pulse can need.
pub fn longest_transform(setup: &Setup) -> usize {
    Transforms::size_for(
        (PADDED_HALVES * longest_half(setup) as f64) as usize
            + setup.samples(SPARE_SECONDS)
            + SMALLEST_BAND_TRANSFORM * band_divisor(setup),
    )
}

/// The power of two by which the whole band is wider than the band of the formants.
pub fn band_divisor(setup: &Setup) -> usize {
    1 << ((0.5 * setup.rate / FORMANTS_HZ) as usize).max(1).ilog2()
}

pub struct Spectrum {
    pub bins: Vec<Complex>,
    /// The size of the transform. The first `size / 2 + 1` bins are in use.
    pub size: usize,
}

impl Spectrum {
    pub fn new(setup: &Setup) -> Self {
        Self { bins: vec![Complex::ZERO; longest_transform(setup) / 2 + 1], size: 0 }
    }

    /// Transforms `samples` under `window`, less their mean, and gives their energy under it.
    ///
    /// The mark is at index `before`. `padded` is scratch of the transform's size.
    pub fn analyse(
        &mut self,
        transforms: &mut Transforms,
        samples: &[f32],
        window: &[f32],
        before: usize,
        padded: &mut [f32],
    ) -> f32 {
        let (after, size) = (samples.len() - before, padded.len());
        let mean = dot(samples, window) / (sum(window) + TINY);
        let mut energy = 0.0;
        padded[after..size - before].fill(0.0);
        for (from, to) in [(before..samples.len(), 0..after), (0..before, size - before..size)] {
            let (samples, padded) = (&samples[from.clone()], &mut padded[to]);
            for ((padded, sample), weight) in padded.iter_mut().zip(samples).zip(&window[from]) {
                *padded = (sample - mean) * weight;
            }
            energy += dot(padded, samples);
        }
        self.size = size;
        transforms.forward(padded, &mut self.bins);
        energy.max(0.0)
    }

    pub fn fill(&mut self, size: usize, bin: impl Fn(usize) -> Complex) {
        self.size = size;
        self.bins[..=size / 2].iter_mut().enumerate().for_each(|(index, value)| *value = bin(index));
    }

    /// The real and imaginary parts of the bins in use.
    pub fn parts(&self) -> &[f32] {
        bytemuck::cast_slice(&self.bins[..=self.size / 2])
    }

    pub fn parts_mut(&mut self) -> &mut [f32] {
        bytemuck::cast_slice_mut(&mut self.bins[..=self.size / 2])
    }

    pub fn energy(&self) -> f32 {
        2.0 * dot(self.parts(), self.parts()) / self.size as f32
    }

    /// The longest period whose harmonics the bins can tell apart.
    pub fn longest_period(&self) -> f32 {
        self.size as f32 / LEAST_HARMONIC_SPACING_BINS
    }

    /// The power of this pulse repeated every `period` samples.
    pub fn train_power(&self, period: f32) -> f32 {
        // Pulses that far apart do not overlap.
        if period > self.longest_period() {
            return self.energy() / period;
        }
        2.0 * self.harmonics(period).take(harmonic_count(period, 1)).map(|harmonic| harmonic.norm_sqr()).sum::<f32>()
    }

    /// Delays the pulse by `samples`, and scales it by `gain`.
    pub fn delay(&mut self, samples: f64, gain: f32) {
        let angle = -std::f64::consts::TAU * samples / self.size as f64;
        let (turn, stride) = (Complex::cis(angle as f32), Complex::cis((angle * LANES as f64) as f32));
        let mut phasors = [Complex::from(gain); LANES];
        (1..LANES).for_each(|lane| phasors[lane] = phasors[lane - 1] * turn);
        for group in self.bins[..=self.size / 2].chunks_mut(LANES) {
            for (bin, phasor) in group.iter_mut().zip(&mut phasors) {
                *bin *= *phasor;
                *phasor *= stride;
            }
        }
    }

    /// The harmonics, from the first, that the pulse would have if it were repeated every `period` samples.
    pub fn harmonics(&self, period: f32) -> impl Iterator<Item = Complex> {
        let (spacing, top, scale) = (self.size as f32 / period, self.size / 2, period.recip());
        (1..).map(
            #[inline(always)]
            move |number: i32| {
                let place = (number as f32 * spacing).clamp(1.0, top as f32 - 1.001);
                // In a long frame an `f32` rounds that limit up.
                let below = (place as u32 as usize).min(top - 2);
                let (bins, weights) = (&self.bins[below - 1..][..4], spline_weights(place - below as f32));
                (bins[0] * weights[0] + bins[1] * weights[1] + bins[2] * weights[2] + bins[3] * weights[3]) * scale
            },
        )
    }

    /// Adds the power of each harmonic of `period`, from the first, to `powers`.
    pub fn add_harmonics(&self, period: f32, powers: &mut [f32]) {
        powers.iter_mut().zip(self.harmonics(period)).for_each(|(power, harmonic)| *power += harmonic.norm_sqr());
    }

    /// Half the energy above the band of the formants.
    pub fn top_energy(&self, divisor: usize) -> f32 {
        let top = self.size / 2;
        let parts: &[f32] = bytemuck::cast_slice(&self.bins[top / divisor..top]);
        dot(parts, parts) / self.size as f32
    }
}

/// How many harmonics of `period` lie in the band of the formants.
pub fn harmonic_count(period: f32, divisor: usize) -> usize {
    ((0.5 * period / divisor as f32) as usize).max(1)
}

/// The smooth curve through `values` at `place`, held level beyond both ends.
#[inline]
pub fn interpolate(values: &[f32], place: f32) -> f32 {
    let (place, last) = (place.max(0.0), values.len() - 1);
    let below = place as u32 as usize;
    let [first, second, third, fourth] = spline_weights(place - below as f32);
    let at = |index: usize| values[index.min(last)];
    first * at(below.saturating_sub(1)) + second * at(below) + third * at(below + 1) + fourth * at(below + 2)
}
