//! The tracker's own estimate of the speaker's pitch: a mean over the last two seconds of loud and clear frames.
//!
//! The model is told how far each candidate lies from this mean, so a change here needs the model trained again. The
//! voicing rules read the mean too. Prosody has slower estimates of its own, which `prosody/speaker` compares with
//! this.

use crate::dsp::vector::TINY;

/// The share of its weight that the past keeps from frame to frame: a time constant of about two seconds.
const KEPT_SHARE: f32 = 0.998;
/// A frame's weight is its clarity to this power, so that unclear frames hardly count.
const CLARITY_EXPONENT: i32 = 8;

#[derive(Clone, Copy, Default)]
pub struct RecentPitch {
    /// The base-2 logarithm of the mean pitch in hertz.
    pub octave: f32,
    /// The faded sum of the frames' weights, which tells how much voice the mean rests on.
    pub weight: f32,
}

impl RecentPitch {
    pub fn hertz(&self) -> f64 {
        self.octave.exp2().into()
    }

    /// Takes the `octave` and `clarity` of a frame's best candidate, and the frame's `power`.
    pub fn add(&mut self, octave: f32, clarity: f32, power: f32) {
        let weight = clarity.powi(CLARITY_EXPONENT) * power.min(1.0);
        self.weight = KEPT_SHARE * self.weight + weight + TINY;
        self.octave += (octave - self.octave) * weight / self.weight;
    }
}
