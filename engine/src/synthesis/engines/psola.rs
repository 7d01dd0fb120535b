//! Classic time-domain PSOLA: the nearest source pulse under a Hann window of two source periods, at the right level.

use crate::Settings;
use crate::synthesis::pulse::engine::PulseEngine;
use crate::synthesis::pulse::overlap::Overlap;
use crate::synthesis::pulse::request::PulseRequest;
use crate::synthesis::pulse::requirements::Requirements;
use crate::synthesis::pulse::shaper::PulseShaper;

/// +12 dB. Going up, a voice with a dominant fundamental has little left at the new harmonics. Where more gain would be
/// needed, the window is shortened, which widens that fundamental until it reaches them.
const PLAIN_GAIN: f32 = 4.0;
/// +24 dB.
const MOST_GAIN: f32 = 16.0;

pub struct Psola;

impl PulseEngine for Psola {
    fn requirements(&self, _settings: &Settings) -> Requirements {
        Requirements { wide_windows: true, ..Requirements::default() }
    }

    fn render(&mut self, request: &PulseRequest, shaper: &mut PulseShaper, overlap: &mut Overlap) {
        let window = request.pulse.window;
        shaper.begin(request, window.half);
        shaper.load_blend(&[request.nearest()], window);
        let mut gain = shaper.gain_to_source(request, MOST_GAIN);
        if gain > PLAIN_GAIN {
            let shortest = request.pulse.period.min(window.half);
            let half = shortest + (window.half - shortest) * f64::from(PLAIN_GAIN / gain).powi(2);
            shaper.load_blend(&[request.nearest()], window.with_half(half));
            gain = shaper.gain_to_source(request, MOST_GAIN);
        }
        shaper.finish(request, gain, overlap, |_, _| {});
    }
}
