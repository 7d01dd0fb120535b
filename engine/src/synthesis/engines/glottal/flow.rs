//! The LF model of the glottal flow's derivative: a growing sine until the folds close, then an exponential return.
//!
//! The model's spectrum is known in closed form, so the pulse is band-limited. Times are shares of a period.

use std::f32::consts::{PI, TAU};
use std::ops::Range;

use crate::dsp::fft::Complex;

const SOFT: Shape = Shape { peak: 0.45, closure: 0.7, recovery: 0.06 };
const MODAL: Shape = Shape { peak: 0.3, closure: 0.4, recovery: 0.01 };
const PRESSED: Shape = Shape { peak: 0.17, closure: 0.21, recovery: 0.002 };
/// The range in which the sine's growth is sought, in nepers a period, and how often that range is halved.
const GROWTHS: Range<f32> = -10.0..60.0;
const BISECTIONS: usize = 16;

/// The timing of one kind of voice.
struct Shape {
    /// The time of the peak flow.
    peak: f32,
    /// The time of the closure.
    closure: f32,
    /// The time constant of the return.
    recovery: f32,
}

pub struct Flow {
    peak: f32,
    pub closure: f32,
    recovery: f32,
    growth: f32,
}

impl Flow {
    /// The pulse for a `tension` from −1 (soft) to 1 (pressed).
    pub fn new(tension: f32) -> Self {
        let extreme = if tension < 0.0 { SOFT } else { PRESSED };
        let between = |modal: f32, extreme: f32| modal * (extreme / modal).powf(tension.abs());
        let peak = between(MODAL.peak, extreme.peak);
        let closure = between(MODAL.closure, extreme.closure);
        let recovery = between(MODAL.recovery, extreme.recovery);
        // The growth at which as much air has gone back as has come out.
        let mut flow = Self { peak, closure, recovery, growth: 0.0 };
        let (mut low, mut high) = (GROWTHS.start, GROWTHS.end);
        for _ in 0..BISECTIONS {
            flow.growth = f32::midpoint(low, high);
            if flow.at(0.0).re > 0.0 { low = flow.growth } else { high = flow.growth }
        }
        flow
    }

    /// The spectrum at `harmonic` times the fundamental, with the closure at time zero, where the pulse is −1.
    pub fn at(&self, harmonic: f32) -> Complex {
        let (angular_frequency, exponent) = (PI / self.peak, Complex::new(self.growth, -TAU * harmonic));
        let (sine, cosine) = (angular_frequency * self.closure).sin_cos();
        let opening = (exponent * sine - angular_frequency * cosine
            + (-exponent * self.closure).exp() * angular_frequency)
            / (exponent * exponent + angular_frequency * angular_frequency);
        -opening / sine - Complex::new(self.recovery.recip(), TAU * harmonic).inv()
    }

    /// The smooth trend of the modal pulse's power, which a filter for it must not have as well.
    pub fn modal_tilt(harmonic: f32) -> f32 {
        ((1.0 + (2.0 * MODAL.peak * harmonic).powi(2)) * (1.0 + (TAU * MODAL.recovery * harmonic).powi(2))).recip()
    }
}
