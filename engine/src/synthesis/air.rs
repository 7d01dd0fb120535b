//! Keeps the top of the band when Tract moves the spectrum.
//!
//! A longer tract moves all of it down and leaves its top empty. A shorter one pushes its top over the edge, which in a
//! narrow band, such as a headset's, is where the sibilants lie. Either way, the source's own top is added where it was.

use crate::dsp::biquad::Biquad;
use crate::dsp::share::share_of;
use crate::dsp::sinc::passed_band;

/// Recordings hold nothing of a voice above this.
const TOP_HZ: f64 = 22_000.0;
/// A band that starts above this is not heard.
const AUDIBLE_HZ: f64 = 18_000.0;
/// What goes over the edge is kept whole if it starts below this range, and not at all if above. There it holds little
/// of any sibilant.
const SIBILANT_TOP_HZ: std::ops::Range<f32> = 10_000.0..12_000.0;

#[derive(Clone, Copy, Default)]
pub struct AirFilter {
    sections: [Biquad; 2],
    gain: f32,
}

impl AirFilter {
    /// `None` where the tract leaves nothing empty, and loses nothing.
    pub fn new(rate: f64, tract: f64) -> Option<Self> {
        let (cutoff_hz, gain) = if tract < 1.0 {
            let cutoff_hz = rate * passed_band(tract.recip());
            (cutoff_hz, 1.0 - share_of(cutoff_hz as f32, SIBILANT_TOP_HZ))
        } else {
            (TOP_HZ.min(0.5 * rate) / tract, 1.0)
        };
        (gain > 0.0 && cutoff_hz < AUDIBLE_HZ.min(0.49 * rate))
            .then(|| Self { sections: Biquad::steep_high_pass(cutoff_hz / rate), gain })
    }

    pub fn retune(&mut self, other: Self) {
        self.sections.iter_mut().zip(other.sections).for_each(|(section, other)| section.retune(other));
        self.gain = other.gain;
    }

    pub fn process(&mut self, samples: &mut [f32]) {
        self.sections.iter_mut().for_each(|section| section.process(samples));
        samples.iter_mut().for_each(|sample| *sample *= self.gain);
    }
}
