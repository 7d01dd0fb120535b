//! Re-weights a pulse so that its harmonics land on the source's envelope, at the source's power.
//!
//! A short window blurs the formants, and a long output period shows the valleys between the old harmonics. The filter
//! that mends both has minimum phase, so it rings after the mark as a vocal tract does, and needs no look-ahead. Its
//! overall gain is the pitch-wise dynamic gain control.

use wide::f32x8;

use super::minimum_phase::MinimumPhase;
use super::request::{PulseRequest, WeightedPeriod};
use super::spectrum::{Spectrum, band_divisor, harmonic_count, longest_transform};
use crate::Setup;
use crate::dsp::decibels::LOG_POWER_PER_DB;
use crate::dsp::fft::Transforms;
use crate::dsp::vector::{LANES, TINY, add_scaled, dot, map, sum};
use crate::prosody::ALL_VOICES;

/// The deepest cut of a harmonic.
const CUT_DB: f32 = 18.0;
/// The most that a harmonic is raised. What lies in a valley is unsteady, and would be heard as roughness.
const BOOST_DB: f32 = 6.0;
/// The most that is added above the frequency where the source stops repeating. The blend has averaged that noise, and
/// what is left of it repeats from pulse to pulse. Brought back to its full level, it would buzz.
const NOISE_BOOST_DB: f32 = 3.0;
/// The gains of strong harmonics are smoothed over this long. Longer is less rough and less exact.
const MEMORY_SECONDS: f32 = 0.06;
/// A harmonic with less of the power than this is weak, and follows the envelope at once.
const WEAK_SHARE: f32 = 0.008;
/// The most by which a whole pulse is scaled, up or down, to reach the source's power.
const MOST_LEVEL_POWER_RATIO: f32 = 10.0;
/// The most that the fundamental is raised, against a pulse without blur. It takes the power that scaling leaves
/// missing, as when a singer raises the first formant to meet a high note.
const MOST_FUNDAMENTAL_POWER_RATIO: f32 = 30.0;
/// The limits on the gain above the formants' band, against a pulse without blur.
const LEAST_TOP_POWER_RATIO: f32 = 0.25;
const MOST_TOP_POWER_RATIO: f32 = 8.0;

pub struct Correction {
    divisor: usize,
    /// The power of each harmonic of the pulse as it is.
    powers: Vec<f32>,
    /// Two scratch buffers, with a value for each harmonic.
    wanted: [Vec<f32>; 2],
    filter: MinimumPhase,
    rate: f32,
    /// For each voice, the logarithms of the last pulse's smoothed gains.
    memories: [Vec<f32>; ALL_VOICES],
}

impl Correction {
    pub fn new(setup: &Setup) -> Self {
        let (divisor, longest) = (band_divisor(setup), longest_transform(setup));
        let buffer = || vec![0.0; longest / divisor + LANES];
        Self {
            divisor,
            powers: buffer(),
            wanted: [buffer(), buffer()],
            filter: MinimumPhase::new(setup),
            rate: setup.rate as f32,
            memories: std::array::from_fn(|_| buffer()),
        }
    }

    pub fn reset(&mut self) {
        self.memories.iter_mut().for_each(Vec::clear);
    }

    /// Designs the filter for a pulse whose channels have these `spectra`.
    pub fn design(&mut self, transforms: &mut Transforms, request: &PulseRequest, spectra: &[Spectrum]) {
        let (pulse, size) = (request.pulse, spectra[0].size);
        // The period at whose harmonics the gains are set. A longer one would add no detail to the envelope.
        let grid = (pulse.period as f32).min(spectra[0].longest_period());
        let count = harmonic_count(grid, self.divisor);
        let powers = &mut self.powers[..count];
        powers.fill(TINY);
        spectra.iter().for_each(|spectrum| spectrum.add_harmonics(grid, powers));
        let top_power = spectra.iter().map(|spectrum| spectrum.top_energy(self.divisor)).sum::<f32>() / grid + TINY;

        // `gains` holds first the source's envelope at each harmonic, and then the gain that reaches it.
        let [gains, wanted] = &mut self.wanted;
        gains[..count].fill(0.0);
        for &WeightedPeriod { period, envelope, .. } in
            request.periods.iter().filter(|weighted| weighted.envelope > 0.0)
        {
            for (number, wanted) in (1..).zip(&mut wanted[..count]) {
                *wanted = period.envelope_at(number as f32 / grid);
            }
            map(&mut wanted[..count], f32x8::exp);
            add_scaled(gains, &wanted[..count], envelope);
        }
        // The gain in power that a pulse without any blur would need.
        let plain = grid / request.mean(|weighted| weighted.period.length);
        let weak = WEAK_SHARE * sum(&gains[..count]);
        for ((gain, weakness), power) in gains.iter_mut().zip(wanted.iter_mut()).zip(&*powers) {
            (*gain, *weakness) = (*gain / (grid * power * plain) + TINY, weak / (weak + *gain + TINY));
        }
        map(&mut gains[..count], f32x8::ln);

        // The gains are limited, and smoothed from pulse to pulse.
        let memory = &mut self.memories[pulse.voice];
        if pulse.first {
            memory.clear();
        }
        memory.resize(count, 0.0);
        let pace = (pulse.period as f32 / (MEMORY_SECONDS * self.rate)).min(1.0);
        let voiced_count = (request.mean(|weighted| weighted.period.noise_frequency) * grid) as usize;
        for (index, ((gain, memory), weakness)) in gains.iter_mut().zip(memory).zip(&*wanted).enumerate() {
            let boost = if index < voiced_count { BOOST_DB } else { NOISE_BOOST_DB };
            *memory += (pace + (1.0 - pace) * weakness)
                * (gain.clamp(-CUT_DB * LOG_POWER_PER_DB, boost * LOG_POWER_PER_DB) - *memory);
            *gain = *memory;
        }
        map(&mut gains[..count], |gain| gain.exp() * plain);
        let top_gain = (request.mean(|weighted| weighted.period.top_power) / top_power)
            .clamp(LEAST_TOP_POWER_RATIO * plain, MOST_TOP_POWER_RATIO * plain);
        if self.divisor > 1 && count > 2 {
            // The response at the band's edge holds for all above it.
            gains[count - 1] = top_gain;
        }
        gains[count] = if self.divisor == 1 { gains[count - 1] } else { top_gain };

        // The whole pulse is brought to the source's power.
        let reached = 2.0 * (dot(&gains[..count], powers) + top_gain * top_power) + TINY * sum(&gains[..count]);
        let power = request.mean(|weighted| weighted.period.power);
        let missing = (power / MOST_LEVEL_POWER_RATIO - reached).max(0.0);
        gains[0] = gains[0].max((gains[0] + 0.5 * missing / powers[0]).min(MOST_FUNDAMENTAL_POWER_RATIO * plain));
        let level = (power / reached).clamp(MOST_LEVEL_POWER_RATIO.recip(), MOST_LEVEL_POWER_RATIO)
            * pulse.period as f32
            / grid;
        let level = level * ((request.power + TINY) / (power + TINY)).max(MOST_LEVEL_POWER_RATIO.powi(-2));
        let gains = &mut gains[..=count];
        map(gains, |gain| (gain * level).ln() * 0.5);
        self.filter.design(transforms, size, grid, gains);
    }

    pub fn apply(&self, spectrum: &mut Spectrum) {
        self.filter.apply(spectrum);
    }
}
