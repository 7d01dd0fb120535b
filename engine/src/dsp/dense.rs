//! A dense layer of a small neural network.

use pulp::Simd;

use super::kernels::multiply_add;

/// A row of weights for each input, and last a row of biases.
pub type Layer<const OUTPUTS: usize> = Vec<[f32; OUTPUTS]>;

/// The numbers in a model's file, which are little-endian `f32`.
pub fn stored_values(bytes: &[u8]) -> impl Iterator<Item = f32> {
    bytes.as_chunks().0.iter().map(|&bytes| f32::from_le_bytes(bytes))
}

/// Takes a layer with this many `inputs` off the front of `values`.
pub fn layer<const OUTPUTS: usize>(values: &mut impl Iterator<Item = f32>, inputs: usize) -> Layer<OUTPUTS> {
    (0..=inputs).map(|_| std::array::from_fn(|_| values.next().expect("the weights fit the layers"))).collect()
}

/// Adds the outputs of `layer` to `sums`.
#[inline(always)]
pub fn apply<S: Simd, const OUTPUTS: usize>(
    layer: &Layer<OUTPUTS>,
    inputs: &[f32],
    mut sums: [f32; OUTPUTS],
) -> [f32; OUTPUTS] {
    for (row, input) in layer.iter().zip(inputs) {
        for (sum, weight) in sums.iter_mut().zip(row) {
            *sum = multiply_add::<S>(*input, *weight, *sum);
        }
    }
    for (sum, bias) in sums.iter_mut().zip(&layer[inputs.len()]) {
        *sum += bias;
    }
    sums
}

#[inline(always)]
pub fn rectified<const WIDTH: usize>(mut values: [f32; WIDTH]) -> [f32; WIDTH] {
    for value in &mut values {
        *value = if *value > 0.0 { *value } else { 0.0 };
    }
    values
}
