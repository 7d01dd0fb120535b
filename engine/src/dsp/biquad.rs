//! Second-order Butterworth sections.

use std::f64::consts::{FRAC_1_SQRT_2, TAU};

#[derive(Clone, Copy, Default)]
pub struct Biquad {
    forward: [f64; 3],
    back: [f64; 2],
    state: [f64; 2],
}

impl Biquad {
    /// `cutoff` is in cycles a sample.
    pub fn low_pass(cutoff: f64) -> Self {
        Self::section(cutoff, FRAC_1_SQRT_2, 1.0)
    }

    pub fn high_pass(cutoff: f64) -> Self {
        Self::section(cutoff, FRAC_1_SQRT_2, -1.0)
    }

    /// The two sections of a fourth-order high-pass.
    pub fn steep_high_pass(cutoff: f64) -> [Self; 2] {
        [0.5412, 1.3066].map(|quality| Self::section(cutoff, quality, -1.0))
    }

    fn section(cutoff: f64, quality: f64, side: f64) -> Self {
        let (sine, cosine) = (TAU * cutoff.min(0.49)).sin_cos();
        let damping = sine / (2.0 * quality);
        let scale = (1.0 + damping).recip();
        let edge = 0.5 * (1.0 - side * cosine) * scale;
        Self {
            forward: [edge, 2.0 * side * edge, edge],
            back: [-2.0 * cosine * scale, (1.0 - damping) * scale],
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
            let output = self.forward[0] * input + first;
            first = (self.forward[1] * input + second) - self.back[0] * output;
            second = self.forward[2] * input - self.back[1] * output;
            *sample = output as f32;
        }
        // A decay that went on into the denormals would slow everything that reads it.
        self.state = if first.abs() + second.abs() < 1e-15 { [0.0; 2] } else { [first, second] };
    }
}
