//! Keeps the top of the band when Tract moves the spectrum.
//!
//! A longer tract moves the whole spectrum down and leaves the top empty. A shorter one pushes the top over the edge,
//! which in a narrow band, such as a headset's, is where the sibilants lie. Either way, the source's own top, its
//! *air*, is added in place.

use crate::dsp::biquad::Biquad;
use crate::dsp::sinc::passed_band;

/// Recordings hold nothing of a voice above this.
const TOP_HZ: f64 = 22_000.0;
/// A band that starts above this is not heard.
const AUDIBLE_HZ: f64 = 18_000.0;
/// From this sample rate up, the sibilants have room to rise.
const WIDE_RATE_HZ: f64 = 32_000.0;
/// A band that starts above this share of the sample rate is too narrow to be added.
const HIGHEST_CUTOFF_SHARE: f64 = 0.49;

/// Whether this `tract` would push sibilants over the edge of the band.
pub fn loses_sibilants(rate: f64, tract: f64) -> bool {
    tract < 1.0 && rate < WIDE_RATE_HZ
}

#[derive(Clone, Copy, Default)]
pub struct AirFilter([Biquad; 2]);

impl AirFilter {
    /// The high-pass that picks the air out of the source, or `None` where the tract leaves nothing empty and loses
    /// nothing.
    pub fn new(rate: f64, tract: f64) -> Option<Self> {
        let cutoff_hz = if loses_sibilants(rate, tract) {
            rate * passed_band(tract.recip())
        } else {
            TOP_HZ.min(0.5 * rate) / tract
        };
        (cutoff_hz < AUDIBLE_HZ.min(HIGHEST_CUTOFF_SHARE * rate))
            .then(|| Self(Biquad::steep_high_pass(cutoff_hz / rate)))
    }

    pub fn retune(&mut self, other: Self) {
        self.0.iter_mut().zip(other.0).for_each(|(section, other)| section.retune(other));
    }

    pub fn process(&mut self, samples: &mut [f32]) {
        self.0.iter_mut().for_each(|section| section.process(samples));
    }
}
