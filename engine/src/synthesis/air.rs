//! Keeps the top of the band when Tract moves the spectrum.
//!
//! A longer tract moves all of it down and leaves its top empty. A shorter one pushes its top over the edge, which in a
//! narrow band, such as a headset's, is where the sibilants lie. Either way, the source's own top is added in place.

use crate::dsp::biquad::Biquad;
use crate::dsp::sinc::passed_band;

/// Recordings hold nothing of a voice above this.
const TOP_HZ: f64 = 22_000.0;
/// A band that starts above this is not heard.
const AUDIBLE_HZ: f64 = 18_000.0;
/// From this sample rate up, the sibilants have room to rise.
const WIDE_RATE: f64 = 32_000.0;

/// Whether this `tract` would push sibilants over the edge of the band.
pub fn loses_sibilants(rate: f64, tract: f64) -> bool {
    tract < 1.0 && rate < WIDE_RATE
}

#[derive(Clone, Copy, Default)]
pub struct AirFilter([Biquad; 2]);

impl AirFilter {
    /// `None` where the tract leaves nothing empty, and loses nothing.
    pub fn new(rate: f64, tract: f64) -> Option<Self> {
        let cutoff_hz = if loses_sibilants(rate, tract) {
            rate * passed_band(tract.recip())
        } else {
            TOP_HZ.min(0.5 * rate) / tract
        };
        (cutoff_hz < AUDIBLE_HZ.min(0.49 * rate)).then(|| Self(Biquad::steep_high_pass(cutoff_hz / rate)))
    }

    pub fn retune(&mut self, other: Self) {
        self.0.iter_mut().zip(other.0).for_each(|(section, other)| section.retune(other));
    }

    pub fn process(&mut self, samples: &mut [f32]) {
        self.0.iter_mut().for_each(|section| section.process(samples));
    }
}
