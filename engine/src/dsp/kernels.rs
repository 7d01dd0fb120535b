//! The inner loops that take most of the time, each compiled for several instruction sets and chosen at run time.

use pulp::{Arch, Simd, WithSimd};

use super::vector::LANES;

/// How many sums have their lanes added up together, which is quicker than one by one.
const BATCH: usize = 64;
/// How many lags are correlated at once.
pub const GROUP: usize = 16;

/// `one × other + sum`, in one instruction where `S` is sure to have it. Elsewhere a fused one would be emulated.
#[inline(always)]
pub fn multiply_add<S: Simd>(one: f32, other: f32, sum: f32) -> f32 {
    if size_of::<S::f32s>() >= size_of::<[f32; LANES]>() { one.mul_add(other, sum) } else { one * other + sum }
}

/// Fills `totals` with the cross-correlation of `template` and `signal` at the `GROUP` lags from zero.
#[inline(always)]
fn correlate_group<S: Simd>(simd: S, template: &[f32], signal: &[f32], totals: &mut [f32; GROUP]) {
    // Several sums, so that an addition need not wait for the one before.
    let mut sums = [[0.0; GROUP]; 4];
    let (fours, rest) = template.as_chunks::<4>();
    let signal = &signal[..template.len() + GROUP - 1];
    for (index, four) in fours.iter().enumerate() {
        let window = &signal[4 * index..][..GROUP + 3];
        for (offset, sums) in sums.iter_mut().enumerate() {
            add_products(simd, sums, four[offset], &window[offset..][..GROUP]);
        }
    }
    for (weight, start) in rest.iter().zip(4 * fours.len()..) {
        add_products(simd, &mut sums[0], *weight, &signal[start..][..GROUP]);
    }
    for (lag, total) in totals.iter_mut().enumerate() {
        *total = (sums[0][lag] + sums[1][lag]) + (sums[2][lag] + sums[3][lag]);
    }
}

/// Adds `weight` times `values` to `sums`. Both are a whole number of vectors long.
#[inline(always)]
fn add_products<S: Simd>(simd: S, sums: &mut [f32], weight: f32, values: &[f32]) {
    let weight = simd.splat_f32s(weight);
    for (sum, value) in S::as_mut_simd_f32s(sums).0.iter_mut().zip(S::as_simd_f32s(values).0) {
        *sum = simd.mul_add_e_f32s(weight, *value, *sum);
    }
}

/// Fills `sums`, a whole number of groups long, with the cross-correlation of `template` and `signal` at each lag from
/// zero.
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
    fn with_simd<S: Simd>(self, simd: S) {
        for (index, group) in self.sums.as_chunks_mut::<GROUP>().0.iter_mut().enumerate() {
            correlate_group(simd, self.template, &self.signal[index * GROUP..], group);
        }
    }
}

/// A polyphase FIR filter. It reads `source` at places that are `step` apart from `place` on, both in 2⁻³² samples. Of
/// the 2ⁿ `kernels`, each place takes the one for its fraction.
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
                *sum = lane_products::<S>(kernel, &self.source[(self.place >> 32) as usize..][..TAPS]);
                self.place += self.step;
            }
            add_lanes(&sums, part);
        }
    }
}

#[inline(always)]
fn lane_products<S: Simd>(one: &[f32], other: &[f32]) -> [f32; LANES] {
    let mut lanes = [-0.0; LANES];
    for (one, other) in one.as_chunks::<LANES>().0.iter().zip(other.as_chunks::<LANES>().0) {
        for lane in 0..LANES {
            lanes[lane] = multiply_add::<S>(one[lane], other[lane], lanes[lane]);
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
