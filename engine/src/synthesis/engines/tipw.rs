//! Time-proportioned interpolation of pitch waveforms: a pulse is the source periods about its place, weighted by their
//! nearness, under two half-Hann windows no longer than the source's period or the output's.

use crate::synthesis::pulse::engine::PulseEngine;
use crate::synthesis::pulse::overlap::Overlap;
use crate::synthesis::pulse::request::PulseRequest;
use crate::synthesis::pulse::shaper::PulseShaper;

pub struct Tipw;

impl PulseEngine for Tipw {
    fn render(&mut self, request: &PulseRequest, shaper: &mut PulseShaper, overlap: &mut Overlap) {
        shaper.begin(request, request.pulse.window.half);
        shaper.load_blend(request.periods, request.pulse.window);
        shaper.design_correction(request);
        shaper.apply_correction(request);
        shaper.scatter(request.mean(|weighted| weighted.period.noise_frequency), request.noise_spread());
        shaper.finish(request, 1.0, overlap, |_, _| {});
    }
}
