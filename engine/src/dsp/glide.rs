//! A one-pole smoother for a control, which arrives at its target exactly.

/// A value nearer than this snaps to its target: so little of a semitone, a decibel or a ratio is not heard.
const ARRIVAL_GAP: f32 = 1e-4;

#[derive(Clone, Copy, Default)]
pub struct Glide(Option<f32>);

impl Glide {
    /// The share of the remaining way to go in each of `steps_per_second` steps, for a time constant of `seconds`.
    pub fn pace(seconds: f64, steps_per_second: f64) -> f32 {
        1.0 - (-1.0 / (seconds * steps_per_second)).exp() as f32
    }

    pub const ZERO: Self = Self(Some(0.0));
    pub const ONE: Self = Self(Some(1.0));

    /// Takes one step toward `target`, and gives the new value. The first step of a default glide lands on the target.
    pub fn next(&mut self, target: f32, pace: f32) -> f32 {
        let gap = self.0.map_or(0.0, |value| (value - target) * (1.0 - pace));
        *self.0.insert(if gap.abs() < ARRIVAL_GAP { target } else { target + gap })
    }

    /// The present value, or `None` before the first step of a default glide.
    pub fn value(self) -> Option<f32> {
        self.0
    }
}
