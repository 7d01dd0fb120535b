//! Classic time-domain PSOLA: the nearest source pulse under a Hann window of two source periods, at the right level.

use crate::Settings;
use crate::dsp::vector::TINY;
use crate::synthesis::pulse::engine::PulseEngine;
use crate::synthesis::pulse::leakage;
use crate::synthesis::pulse::overlap::Overlap;
use crate::synthesis::pulse::placement::Window;
use crate::synthesis::pulse::request::PulseRequest;
use crate::synthesis::pulse::requirements::Requirements;
use crate::synthesis::pulse::shaper::PulseShaper;

/// The most gain under the whole window: +12 dB. Going up, a voice with a dominant fundamental has little left at the
/// new harmonics. Where more gain would be needed, or more would leak than the harmonics hold, the window is shortened,
/// which widens that fundamental until it reaches them.
const PLAIN_GAIN: f32 = 4.0;
/// The most gain under any window: +24 dB.
const MOST_GAIN: f32 = 16.0;
/// How steeply the window shortens as the leak outgrows the harmonics.
const LEAK_EXPONENT: i32 = 3;

pub struct Psola;

impl PulseEngine for Psola {
    fn requirements(&self, _settings: &Settings) -> Requirements {
        Requirements { wide_windows: true, ..Requirements::default() }
    }

    fn render(&mut self, request: &PulseRequest, shaper: &mut PulseShaper, overlap: &mut Overlap) {
        let window = request.pulse.window;
        shaper.begin(request, window.half);
        // The power of the harmonics under a window, and of what leaks between them.
        let mut load = |window: Window| {
            shaper.load_blend(&[request.nearest()], window);
            let leak: f32 = shaper.spectra().iter().map(|spectrum| leakage::power(request, spectrum)).sum();
            (shaper.train_power(request) + TINY, leak)
        };
        let (mut power, mut leak) = load(window);
        let excess = (request.power / (PLAIN_GAIN * PLAIN_GAIN * power)).max((leak / power).powi(LEAK_EXPONENT));
        if excess > 1.0 {
            let shortest = request.pulse.period.min(window.half);
            (power, leak) = load(window.with_half(shortest + (window.half - shortest) / f64::from(excess)));
        }
        shaper.keep_channel_shares(request);
        let gain = (request.power / power.max(leak)).sqrt().min(MOST_GAIN);
        shaper.finish(request, gain, overlap, |_, _| {});
    }
}
