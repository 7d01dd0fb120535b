//! Half-Hann windows from one table, so that no cosine is computed for a sample.

use std::f64::consts::PI;
use std::sync::LazyLock;

const STEPS: usize = 1024;

/// The falling half of a Hann window. Each entry holds the value at one step, and the difference to the next value.
static FALL: LazyLock<[[f32; 2]; STEPS + 1]> = LazyLock::new(|| {
    let value = |step: usize| 0.5 + 0.5 * (PI * step.min(STEPS) as f64 / STEPS as f64).cos();
    std::array::from_fn(|step| [value(step) as f32, (value(step + 1) - value(step)) as f32])
});

#[derive(Clone, Copy)]
pub struct CosineTable(&'static [[f32; 2]; STEPS + 1]);

impl CosineTable {
    pub fn new() -> Self {
        Self(&FALL)
    }

    /// The falling half of a Hann window: 1 at `progress` 0, and 0 from `progress` 1 on.
    #[inline]
    pub fn fall(self, progress: f32) -> f32 {
        let place = progress * STEPS as f32;
        let step = (place as u32).min(STEPS as u32);
        let [value, slope] = self.0[step as usize];
        value + slope * (place - step as f32)
    }

    /// Fills `window` with two half-Hann windows that meet at index `centre` and reach zero `left` and `right` samples
    /// from there.
    pub fn fill(self, window: &mut [f32], centre: f32, left: f32, right: f32) {
        let (rising, falling) = window.split_at_mut((centre.ceil() as usize).min(window.len()));
        let (left_step, right_step, first_falling) = (left.recip(), right.recip(), rising.len() as f32 - centre);
        for (index, value) in (0..).zip(rising) {
            *value = self.fall((centre - index as f32) * left_step);
        }
        for (index, value) in (0..).zip(falling) {
            *value = self.fall((first_falling + index as f32) * right_step);
        }
    }

    /// Fills `window`, whose length is odd, with a Hann window that reaches zero `half` samples from its middle.
    pub fn fill_symmetric(self, window: &mut [f32], half: f32) {
        let (rising, falling) = window.split_at_mut(window.len() / 2);
        self.fill(falling, 0.0, half, half);
        rising.iter_mut().zip(falling.iter().rev()).for_each(|(left, right)| *left = *right);
    }
}
