//! The inner loops that take most of the time, each compiled for several instruction sets and chosen at run time.
//!
//! They are plain arithmetic in a fixed order, so every processor gives the same result.

use pulp::{Arch, Simd, WithSimd};

use super::vector::LANES;

/// Sums whose lanes are added up together, which is quicker than one by one.
const BATCH: usize = 64;
/// Lags that are correlated at once.
pub const GROUP: usize = 16;

/// For each of `GROUP` lags from zero, the sum of `template` times `signal` that much later.
#[inline(always)]
fn correlate_group(template: &[f32], signal: &[f32]) -> [f32; GROUP] {
    // Two sums, so that an addition need not wait for the one before.
    let mut sums = [[0.0; GROUP]; 2];
    let (pairs, rest) = template.as_chunks::<2>();
    let signal = &signal[..template.len() + GROUP - 1];
    for (pair, window) in pairs.iter().zip(signal.array_windows::<{ GROUP + 1 }>().step_by(2)) {
        for lag in 0..GROUP {
            sums[0][lag] += pair[0] * window[lag];
            sums[1][lag] += pair[1] * window[lag + 1];
        }
    }
    if let [last] = rest {
        sums[0].iter_mut().zip(&signal[template.len() - 1..]).for_each(|(sum, sample)| *sum += last * sample);
    }
    std::array::from_fn(|lag| sums[0][lag] + sums[1][lag])
}

/// For each lag, the sum of `template` times `signal` that much later. `sums` is a whole number of groups long.
pub fn correlate(template: &[f32], signal: &[f32], sums: &mut [f32]) {
    Arch::new().dispatch(Correlation { template, signal, sums });
}

struct Correlation<'a> {
    template: &'a [f32],
    signal: &'a [f32],
    sums: &'a mut [f32],
}

impl WithSimd for Correlation<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) {
        for (index, group) in self.sums.as_chunks_mut::<GROUP>().0.iter_mut().enumerate() {
            *group = correlate_group(self.template, &self.signal[index * GROUP..]);
        }
    }
}

/// Filters `source` at places that are `step` apart from `place` on, both in 2⁻³² samples. Of the 2ⁿ `kernels`, each
/// place takes the one for its fraction.
pub struct Polyphase<'a, const TAPS: usize> {
    pub source: &'a [f32],
    pub kernels: &'a [[f32; TAPS]],
    pub place: u64,
    pub step: u64,
    pub output: &'a mut [f32],
}

impl<const TAPS: usize> Polyphase<'_, TAPS> {
    pub fn run(self) {
        Arch::new().dispatch(self);
    }
}

impl<const TAPS: usize> WithSimd for Polyphase<'_, TAPS> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(mut self, _: S) {
        let shift = 32 - self.kernels.len().ilog2();
        let mut sums = [[0.0; LANES]; BATCH];
        for part in self.output.chunks_mut(BATCH) {
            for sum in &mut sums[..part.len()] {
                let kernel = &self.kernels[((self.place & 0xffff_ffff) >> shift) as usize];
                *sum = lane_products(kernel, &self.source[(self.place >> 32) as usize..][..TAPS]);
                self.place += self.step;
            }
            add_lanes(&sums, part);
        }
    }
}

#[inline(always)]
fn lane_products(one: &[f32], other: &[f32]) -> [f32; LANES] {
    let mut lanes = [-0.0; LANES];
    for (one, other) in one.as_chunks::<LANES>().0.iter().zip(other.as_chunks::<LANES>().0) {
        for lane in 0..LANES {
            lanes[lane] += one[lane] * other[lane];
        }
    }
    lanes
}

#[inline(always)]
fn add_lanes(sums: &[[f32; LANES]], totals: &mut [f32]) {
    for (total, [a, b, c, d, e, f, g, h]) in totals.iter_mut().zip(sums) {
        *total = ((a + b) + (c + d)) + ((e + f) + (g + h));
    }
}
