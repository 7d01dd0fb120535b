//! The normalised autocorrelation of one band, over windows that end at its newest sample.
//!
//! Each window grows with its lag, so a high voice is followed quickly and a low one surely. The products of each hop
//! are summed once, and a window is made of several hops.

use pulp::{Arch, Simd, WithSimd};

use crate::dsp::kernels::{GROUP, correlate};
use crate::dsp::vector::TINY;

/// The window is one hop and this many periods long. Longer resists noise and misses onsets.
const WINDOW_PERIODS: f32 = 0.75;

/// How long before the newest sample the measure of `lag` is centred.
pub fn delay(lag: f32, hop: f32) -> f32 {
    0.5 * (hop + WINDOW_PERIODS * lag + lag)
}

pub struct Correlation {
    /// For each lag, the normalised correlation: 1 for a perfect repeat.
    pub correlation: Vec<f32>,
    /// For each lag, the amplitude of the earlier stretch over that of the later one.
    pub decay: Vec<f32>,
    hop: usize,
    /// The signal, and the energy of the hop that ends at each of its samples. Both run backward from the newest.
    samples: Vec<f32>,
    energies: Vec<f32>,
    squares: Vec<f32>,
    ones: Vec<f32>,
    /// For each hop, the newest first: the sums of products, and their weights in the window of each lag.
    products: Vec<Vec<f32>>,
    weights: Vec<Vec<f32>>,
}

impl Correlation {
    /// A correlation at `lags` lags, a whole number of groups, that advances by `hop` samples at a time.
    pub fn new(lags: usize, hop: usize) -> Self {
        let hops_in = |lag: usize| 1.0 + WINDOW_PERIODS * lag as f32 / hop as f32;
        let hops = hops_in(lags).ceil() as usize;
        let weights = |age: usize| (0..lags).map(|lag| (hops_in(lag) - age as f32).clamp(0.0, 1.0)).collect();
        Self {
            correlation: vec![0.0; lags],
            decay: vec![0.0; lags],
            hop,
            samples: vec![0.0; lags + 2 * hop + GROUP],
            energies: vec![0.0; lags + hops * hop + GROUP],
            squares: vec![0.0; 2 * hop + GROUP],
            ones: vec![1.0; hop],
            products: vec![vec![0.0; lags]; hops],
            weights: (0..hops).map(weights).collect(),
        }
    }

    pub fn reset(&mut self) {
        self.products.iter_mut().chain([&mut self.samples, &mut self.energies]).for_each(|values| values.fill(0.0));
    }

    /// The mean power of the newest `hops`.
    pub fn power(&self, hops: usize) -> f32 {
        self.energies.iter().step_by(self.hop).take(hops).sum::<f32>() / (hops * self.hop) as f32 + TINY
    }

    /// Takes one hop, from its newest sample to its oldest.
    pub fn process(&mut self, newest_first: impl Iterator<Item = f32>) {
        let hop = self.hop;
        for values in [&mut self.samples, &mut self.energies] {
            let kept = values.len() - hop;
            values.copy_within(..kept, hop);
        }
        self.samples.iter_mut().zip(newest_first).for_each(|(sample, new)| *sample = new);
        self.squares.iter_mut().zip(&self.samples).for_each(|(square, sample)| *square = sample * sample);
        correlate(&self.ones, &self.squares, &mut self.energies[..hop.next_multiple_of(GROUP)]);
        self.products.rotate_right(1);
        correlate(&self.samples[..hop], &self.samples, &mut self.products[0]);
        Arch::new().dispatch(self);
    }
}

/// Adds up the hops of each lag's window, and normalises the sums.
impl WithSimd for &mut Correlation {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let lanes = size_of::<S::f32s>() / size_of::<f32>();
        let outputs =
            S::as_mut_simd_f32s(&mut self.correlation).0.iter_mut().zip(S::as_mut_simd_f32s(&mut self.decay).0);
        for (index, (correlation, decay)) in outputs.enumerate() {
            let first = index * lanes;
            let [mut product, mut late, mut early] =
                [simd.splat_f32s(0.0), simd.splat_f32s(TINY), simd.splat_f32s(TINY)];
            for (hops, (products, weights)) in self.products.iter().zip(&self.weights).enumerate() {
                if weights[first + lanes - 1] == 0.0 {
                    break;
                }
                let (weights, age) = (load::<S>(weights, first), hops * self.hop);
                product = simd.mul_add_e_f32s(weights, load::<S>(products, first), product);
                late = simd.mul_add_e_f32s(weights, simd.splat_f32s(self.energies[age]), late);
                early = simd.mul_add_e_f32s(weights, load::<S>(&self.energies, age + first), early);
            }
            // The square roots are taken one by one, as the product of two faint energies is too small for an `f32`.
            let unit = simd.div_f32s(simd.splat_f32s(1.0), simd.mul_f32s(simd.sqrt_f32s(late), simd.sqrt_f32s(early)));
            *correlation = simd.mul_f32s(product, unit);
            *decay = simd.mul_f32s(early, unit);
        }
    }
}

#[inline(always)]
fn load<S: Simd>(values: &[f32], first: usize) -> S::f32s {
    S::as_simd_f32s(&values[first..][..size_of::<S::f32s>() / size_of::<f32>()]).0[0]
}
