//! The LF model of the glottal flow's derivative: a growing sine until the folds close, then an exponential return.
//!
//! Its spectrum is known in closed form, so the pulse is band-limited. Times are shares of a period.

use std::f32::consts::{PI, TAU};

use crate::dsp::fft::Complex;

/// The times of peak flow and of closure, and the return's time constant.
const SOFT: [f32; 3] = [0.45, 0.7, 0.06];
const MODAL: [f32; 3] = [0.3, 0.4, 0.01];
const PRESSED: [f32; 3] = [0.17, 0.21, 0.002];

pub struct Flow {
    peak: f32,
    pub closure: f32,
    recovery: f32,
    growth: f32,
}

impl Flow {
    /// `tension` is from −1, soft, to 1, pressed.
    pub fn new(tension: f32) -> Self {
        let extreme = if tension < 0.0 { SOFT } else { PRESSED };
        let [peak, closure, recovery] =
            std::array::from_fn(|at| MODAL[at] * (extreme[at] / MODAL[at]).powf(tension.abs()));
        // The growth at which as much air has gone back as has come out.
        let mut flow = Self { peak, closure, recovery, growth: 0.0 };
        let (mut low, mut high) = (-10.0, 60.0);
        for _ in 0..16 {
            flow.growth = f32::midpoint(low, high);
            if flow.at(0.0).re > 0.0 { low = flow.growth } else { high = flow.growth }
        }
        flow
    }

    /// The spectrum at `harmonic` times the fundamental, with the closure at time zero, where the pulse is −1.
    pub fn at(&self, harmonic: f32) -> Complex {
        let (swing, rate) = (PI / self.peak, Complex::new(self.growth, -TAU * harmonic));
        let (sine, cosine) = (swing * self.closure).sin_cos();
        let opening =
            (rate * sine - swing * cosine + (-rate * self.closure).exp() * swing) / (rate * rate + swing * swing);
        -opening / sine - Complex::new(self.recovery.recip(), TAU * harmonic).inv()
    }

    /// The smooth trend of the modal pulse's power, which a filter for it must not have as well.
    pub fn modal_tilt(harmonic: f32) -> f32 {
        ((1.0 + (2.0 * MODAL[0] * harmonic).powi(2)) * (1.0 + (TAU * MODAL[2] * harmonic).powi(2))).recip()
    }
}
