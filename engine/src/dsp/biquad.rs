//! Second-order Butterworth sections, in the transposed direct form II. Every cutoff is in cycles a sample.

use std::f64::consts::{FRAC_1_SQRT_2, TAU};

/// The Q of each section of a fourth-order Butterworth filter.
const FOURTH_ORDER_QUALITIES: [f64; 2] = [0.5412, 1.3066];
/// The highest cutoff, in cycles a sample: just under the Nyquist frequency.
const HIGHEST_CUTOFF: f64 = 0.49;
/// A fainter state is flushed to zero. A decay that went on into the denormals would slow everything that reads it.
const FAINTEST_STATE: f64 = 1e-15;

#[derive(Clone, Copy, Default)]
pub struct Biquad {
    feedforward: [f64; 3],
    feedback: [f64; 2],
    state: [f64; 2],
}

impl Biquad {
    pub fn low_pass(cutoff: f64) -> Self {
        Self::section(cutoff, FRAC_1_SQRT_2, 1.0)
    }

    pub fn high_pass(cutoff: f64) -> Self {
        Self::section(cutoff, FRAC_1_SQRT_2, -1.0)
    }

    /// The two sections of a fourth-order high-pass.
    pub fn steep_high_pass(cutoff: f64) -> [Self; 2] {
        FOURTH_ORDER_QUALITIES.map(|quality| Self::section(cutoff, quality, -1.0))
    }

    /// A low-pass where `side` is 1, and a high-pass where it is −1.
    fn section(cutoff: f64, quality: f64, side: f64) -> Self {
        let (sine, cosine) = (TAU * cutoff.min(HIGHEST_CUTOFF)).sin_cos();
        let damping = sine / (2.0 * quality);
        let scale = (1.0 + damping).recip();
        let edge = 0.5 * (1.0 - side * cosine) * scale;
        Self {
            feedforward: [edge, 2.0 * side * edge, edge],
            feedback: [-2.0 * cosine * scale, (1.0 - damping) * scale],
            state: [0.0; 2],
        }
    }

    pub fn reset(&mut self) {
        self.state = [0.0; 2];
    }

    /// Takes on the response of `other` without a break in the signal.
    pub fn retune(&mut self, other: Self) {
        *self = Self { state: self.state, ..other };
    }

    pub fn process(&mut self, samples: &mut [f32]) {
        let [mut first, mut second] = self.state;
        for sample in samples {
            let input = f64::from(*sample);
            let output = self.feedforward[0] * input + first;
            first = (self.feedforward[1] * input + second) - self.feedback[0] * output;
            second = self.feedforward[2] * input - self.feedback[1] * output;
            *sample = output as f32;
        }
        self.state = if first.abs() + second.abs() < FAINTEST_STATE { [0.0; 2] } else { [first, second] };
    }
}
