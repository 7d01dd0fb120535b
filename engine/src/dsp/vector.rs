//! Arithmetic on slices, eight samples at a time.

use wide::f32x8;

pub const LANES: usize = 8;
/// A value far below any sound, and far above the denormals, that keeps divisions and logarithms finite.
pub const TINY: f32 = 1e-24;

/// The dot product, over the length of the shorter slice.
#[inline]
pub fn dot(left: &[f32], right: &[f32]) -> f32 {
    let length = left.len().min(right.len());
    let (left_groups, left_rest) = left[..length].as_chunks::<LANES>();
    let (right_groups, right_rest) = right[..length].as_chunks::<LANES>();
    let mut sum = f32x8::ZERO;
    for (&left, &right) in left_groups.iter().zip(right_groups) {
        sum += f32x8::from_array(left) * f32x8::from_array(right);
    }
    left_rest.iter().zip(right_rest).fold(sum.reduce_add(), |sum, (left, right)| sum + left * right)
}

pub fn energy(samples: &[f32]) -> f32 {
    dot(samples, samples)
}

/// Adds `gain` times `source` to `target`.
pub fn add_scaled(target: &mut [f32], source: &[f32], gain: f32) {
    target.iter_mut().zip(source).for_each(|(target, source)| *target += gain * source);
}

/// Adds `source` to `target`, with a gain that moves in a straight line from `from` to `to`.
pub fn add_ramped(target: &mut [f32], source: &[f32], [from, to]: [f32; 2]) {
    let step = (to - from) / source.len() as f32;
    for (index, (target, source)) in (1..).zip(target.iter_mut().zip(source)) {
        *target += (from + step * index as f32) * source;
    }
}

pub fn multiply(target: &mut [f32], factors: &[f32]) {
    target.iter_mut().zip(factors).for_each(|(target, factor)| *target *= factor);
}

/// Replaces each value by `function` of it.
#[inline]
pub fn map(values: &mut [f32], function: impl Fn(f32x8) -> f32x8) {
    let (groups, rest) = values.as_chunks_mut::<LANES>();
    for group in groups {
        *group = function(f32x8::from_array(*group)).to_array();
    }
    if !rest.is_empty() {
        let mut last = [1.0; LANES];
        last[..rest.len()].copy_from_slice(rest);
        let count = rest.len();
        rest.copy_from_slice(&function(f32x8::from_array(last)).to_array()[..count]);
    }
}

/// The Catmull-Rom weights of four neighbours, for the point `fraction` of the way from the second to the third.
#[inline]
pub fn spline_weights(fraction: f32) -> [f32; 4] {
    let (near, far) = (fraction, 1.0 - fraction);
    let bulge = 0.5 * near * far;
    [-bulge * far, far + bulge * (2.0 - 3.0 * near), near + bulge * (2.0 - 3.0 * far), -bulge * near]
}

pub fn sum(values: &[f32]) -> f32 {
    let (groups, rest) = values.as_chunks::<LANES>();
    groups.iter().fold(f32x8::ZERO, |sum, &group| sum + f32x8::from_array(group)).reduce_add()
        + rest.iter().sum::<f32>()
}

pub fn peak(values: &[f32]) -> f32 {
    let (groups, rest) = values.as_chunks::<LANES>();
    let most = groups.iter().fold(f32x8::ZERO, |most, &group| most.fast_max(f32x8::from_array(group).abs()));
    most.to_array().iter().chain(rest).fold(0.0, |most, value| if value.abs() > most { value.abs() } else { most })
}
