//! The voice at the two low rates where it is analysed, so that the work hardly grows with the sample rate.

use super::history::LONGEST_SPAN_SECONDS;
use crate::Setup;
use crate::dsp::biquad::Biquad;
use crate::dsp::kernels::Polyphase;
use crate::dsp::ring::Ring;
use crate::dsp::sinc::low_pass;
use crate::dsp::vector::{LANES, dot};

/// The sample rates that the two bands aim at. Each is met as nearly as a whole step allows.
const SPEECH_RATE_HZ: f64 = 16_000.0;
const PITCH_RATE_HZ: f64 = 8_000.0;
/// The decimating filter's reach, in samples of the speech band.
const FILTER_REACH_SAMPLES: usize = 4;
/// The decimating filter's cutoff, as a share of the speech band's rate. Higher keeps more of the top, and aliases.
const FILTER_CUTOFF_SHARE: f64 = 0.42;
/// The filter's length at 44.1 and 48 kHz, where a quicker loop is used.
const USUAL_TAPS: usize = 32;
/// The cutoff of the high-pass that takes offsets and rumble out of both bands.
const RUMBLE_HZ: f64 = 50.0;
/// The cutoff of the pitch band's low-pass, which keeps a formant's ringing from being taken for the period.
const PITCH_BAND_HZ: f64 = 680.0;

/// A decimated signal. Its sample `n` lies at input position `n × step`.
pub struct Band {
    pub signal: Ring,
    pub step: usize,
    pub rate: f64,
}

impl Band {
    fn new(setup: &Setup, step: usize) -> Self {
        let rate = setup.rate / step as f64;
        let span = (LONGEST_SPAN_SECONDS * rate) as usize + 64;
        let kept = (setup.look_ahead_samples() / step) + 2 * span;
        Self { signal: Ring::new(kept, span), step, rate }
    }

    pub fn samples(&self, seconds: f64) -> usize {
        (seconds * self.rate).round() as usize
    }

    /// The input position after the band's newest sample.
    pub fn heard(&self) -> f64 {
        (self.signal.end() * self.step as i64) as f64
    }

    /// The stretch of `length` input samples before input `position`, or the newest one if that is not complete.
    pub fn before(&self, position: i64, length: usize) -> &[f32] {
        let length = length / self.step;
        self.signal.span_or_newest(position / self.step as i64 - length as i64, length)
    }
}

pub struct Bands {
    /// The formants, without rumble: for epochs and levels.
    pub speech: Band,
    /// The first few harmonics: for pitch.
    pub pitch: Band,
    /// The newest input, at the full rate.
    full: Ring,
    kernel: Vec<f32>,
    /// How far the kernel reaches past its centre.
    reach: i64,
    rumble_filter: Biquad,
    formant_filter: Biquad,
    /// The samples that the present tick adds to a band.
    fresh: Vec<f32>,
}

impl Bands {
    pub fn new(setup: &Setup) -> Self {
        let steps = |from: f64, to: f64| ((from / to).round() as usize).max(1);
        let speech = Band::new(setup, steps(setup.rate, SPEECH_RATE_HZ));
        let pitch = Band::new(setup, speech.step * steps(speech.rate, PITCH_RATE_HZ));
        let reach = if speech.step == 1 { 0 } else { FILTER_REACH_SAMPLES * speech.step };
        let mut kernel = vec![0.0; 2 * reach + 1];
        low_pass(&mut kernel, reach as f64, FILTER_CUTOFF_SHARE / speech.step as f64);
        // Whole vectors are quicker. The added taps lie in the past.
        kernel.splice(..0, vec![0.0; if reach == 0 { 0 } else { LANES - 1 }]);
        let span = kernel.len() + setup.tick_samples();
        Self {
            full: Ring::new(span, span),
            kernel,
            reach: reach as i64,
            rumble_filter: Biquad::high_pass(RUMBLE_HZ / speech.rate),
            formant_filter: Biquad::low_pass(PITCH_BAND_HZ / speech.rate),
            fresh: Vec::with_capacity(setup.tick_samples() + 1),
            speech,
            pitch,
        }
    }

    pub fn reset(&mut self) {
        [&mut self.full, &mut self.speech.signal, &mut self.pitch.signal].into_iter().for_each(Ring::reset);
        [&mut self.rumble_filter, &mut self.formant_filter].into_iter().for_each(Biquad::reset);
    }

    pub fn process(&mut self, tick: &[f32]) {
        self.full.extend(tick);
        let (first, step) = (self.speech.signal.end(), self.speech.step);
        let start = first * step as i64 + self.reach + 1 - self.kernel.len() as i64;
        let input = self.full.span(start, (self.full.end() - start) as usize);
        self.fresh.clear();
        if let Ok(kernel) = <&[f32; USUAL_TAPS]>::try_from(&self.kernel[..]) {
            self.fresh.resize((input.len() + step).saturating_sub(USUAL_TAPS) / step, 0.0);
            let (kernels, step) = (std::slice::from_ref(kernel), (step as u64) << 32);
            Polyphase { source: input, kernels, place: 0, step, output: &mut self.fresh }.run();
        } else {
            self.fresh.extend(input.windows(self.kernel.len()).step_by(step).map(|window| dot(window, &self.kernel)));
        }
        self.rumble_filter.process(&mut self.fresh);
        self.speech.signal.extend(&self.fresh);

        self.formant_filter.process(&mut self.fresh);
        let ratio = (self.pitch.step / self.speech.step) as i64;
        let mut wait = (-first).rem_euclid(ratio);
        self.fresh.retain(|_| {
            let kept = wait == 0;
            wait = if kept { ratio - 1 } else { wait - 1 };
            kept
        });
        self.pitch.signal.extend(&self.fresh);
    }
}
