//! A longer tract moves the whole spectrum down and leaves its top empty. The source's own top fills that band.

use crate::dsp::biquad::Biquad;

/// Recordings hold nothing of a voice above this.
const TOP_HZ: f64 = 22_000.0;
/// A band that starts above this is not heard.
const AUDIBLE_HZ: f64 = 18_000.0;

#[derive(Clone, Copy, Default)]
pub struct AirFilter([Biquad; 2]);

impl AirFilter {
    /// `None` where the tract leaves nothing empty.
    pub fn new(rate: f64, tract: f64) -> Option<Self> {
        let cutoff_hz = TOP_HZ.min(0.5 * rate) / tract;
        (cutoff_hz < AUDIBLE_HZ.min(0.49 * rate)).then(|| Self(Biquad::steep_high_pass(cutoff_hz / rate)))
    }

    pub fn retune(&mut self, other: Self) {
        self.0.iter_mut().zip(other.0).for_each(|(section, other)| section.retune(other));
    }

    pub fn process(&mut self, samples: &mut [f32]) {
        self.0.iter_mut().for_each(|section| section.process(samples));
    }
}
