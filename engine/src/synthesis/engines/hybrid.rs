//! Harmonics plus noise. The harmonics of a period are what it shares with its neighbours, up to the frequency where
//! the source stops repeating; the noise is the remainder, so the two add up to the input.
//!
//! The harmonics become a pulse as in TIPW. The noise is not shifted but spread over the new period, about the same
//! mark, so it stays in step with the pulses.

use crate::control::parameters::NO_BREATH_DB;
use crate::dsp::decibels::amplitude;
use crate::dsp::vector::{TINY, add_scaled, dot, energy};
use crate::synthesis::pulse::engine::PulseEngine;
use crate::synthesis::pulse::overlap::Overlap;
use crate::synthesis::pulse::request::PulseRequest;
use crate::synthesis::pulse::requirements::Requirements;
use crate::synthesis::pulse::shaper::PulseShaper;
use crate::synthesis::pulse::spectrum::Spectrum;
use crate::{Settings, Setup};

/// Periods each way that are averaged for the harmonics. More leaves less noise in them, and more change in the noise.
const REACH_PERIODS: f32 = 3.0;
/// The harmonics fade out from the frequency where they end to this multiple of it.
const FADE_RATIO: f32 = 1.3;
/// The most by which the averaged harmonics are raised to fit the nearest period.
const MOST_HARMONIC_GAIN: f32 = 2.0;
/// Below this frequency the remainder is mostly the voice's own movement, which is neither spread nor raised.
const LOWEST_BREATH_HZ: f32 = 1000.0;
/// The noise is spread over one period for each so many decibels of added Breath.
const SPREAD_DB_PER_PERIOD: f32 = 6.0;
/// The most over which added Breath spreads the noise.
const MOST_SPREAD_PERIODS: f32 = 1.5;

pub struct Hybrid {
    harmonics: Vec<Spectrum>,
}

impl Hybrid {
    pub fn new(setup: &Setup) -> Self {
        Self { harmonics: (0..setup.channels).map(|_| Spectrum::new(setup)).collect() }
    }
}

impl PulseEngine for Hybrid {
    fn requirements(&self, settings: &Settings) -> Requirements {
        let added_gain = amplitude(settings.breath.max(0.0));
        Requirements {
            added_gain,
            transparent: settings.breath == 0.0,
            least_reach: REACH_PERIODS,
            ..Requirements::default()
        }
    }

    fn render(&mut self, request: &PulseRequest, shaper: &mut PulseShaper, overlap: &mut Overlap) {
        let (pulse, breath_db) = (request.pulse, request.settings.breath);
        let size = shaper.begin(request, pulse.window.half);
        shaper.load_blend(request.periods, pulse.window);
        shaper.spectra().iter_mut().zip(&mut self.harmonics).for_each(|(shared, kept)| std::mem::swap(shared, kept));
        shaper.load_blend(&[request.nearest()], pulse.window);
        shaper.design_correction(request);

        // The harmonics are taken out of the nearest period, which leaves its noise in the shaper.
        let edge = request.mean(|weighted| weighted.period.noise_frequency) * size as f32;
        let cosine = shaper.cosine;
        for (whole, harmonics) in shaper.spectra().iter_mut().zip(&mut self.harmonics) {
            let gain = (dot(whole.parts(), harmonics.parts()) / (energy(harmonics.parts()) + TINY))
                .clamp(0.0, MOST_HARMONIC_GAIN);
            for (index, bin) in (0..).zip(&mut harmonics.bins[..=size / 2]) {
                *bin *= gain * cosine.fall(((index as f32 - edge) / ((FADE_RATIO - 1.0) * edge)).max(0.0));
            }
            add_scaled(whole.parts_mut(), harmonics.parts(), -1.0);
        }

        // Added breath fills the whole period, or it would be heard as roughness.
        let lowest = LOWEST_BREATH_HZ / (shaper.rate * request.tract) as f32;
        shaper.scatter(
            lowest,
            request
                .noise_spread()
                .max(pulse.period as f32 * (breath_db / SPREAD_DB_PER_PERIOD).min(MOST_SPREAD_PERIODS)),
        );
        let breath = if breath_db <= NO_BREATH_DB { 0.0 } else { amplitude(breath_db) };
        for (noise, harmonics) in shaper.spectra().iter_mut().zip(&self.harmonics) {
            for (index, (bin, harmonic)) in (0..).zip(noise.bins[..=size / 2].iter_mut().zip(&harmonics.bins)) {
                let raised = 1.0 - cosine.fall(index as f32 / (lowest * size as f32));
                *bin = harmonic + *bin * breath.min(1.0 + (breath - 1.0).max(0.0) * raised);
            }
        }
        shaper.apply_correction(request);
        shaper.finish(request, 1.0, overlap, |_, _| {});
    }
}
