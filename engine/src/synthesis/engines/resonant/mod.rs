//! Damped exponentials: the formants ring on through a lengthened period, where a window would leave a gap.
//!
//! The closed phase is modelled up to 8 kHz and played for as long as the new period needs; the open phase follows it
//! unchanged. What the model misses, and the band above it, is carried along under the source's own window. A period
//! that cannot be fitted is a TIPW pulse.

mod modes;
mod phases;

use self::modes::Modes;
use self::phases::{Phases, SKIPPED};
use super::tipw::Tipw;
use crate::dsp::vector::{energy, multiply};
use crate::prosody::{ALL_VOICES, BACKING_VOICES, VOICES};
use crate::synthesis::pulse::engine::PulseEngine;
use crate::synthesis::pulse::overlap::Overlap;
use crate::synthesis::pulse::placement::Window;
use crate::synthesis::pulse::request::{PulseRequest, blend_waveforms};
use crate::synthesis::pulse::requirements::Requirements;
use crate::synthesis::pulse::shaper::PulseShaper;
use crate::synthesis::pulse::spectrum::longest_transform;
use crate::{Settings, Setup};

/// Fits are this far apart at least, which bounds the work in a block. Pulses between them reuse the poles.
const FIT_SECONDS: f64 = 0.003;
/// Older poles are not reused.
const STALE_SECONDS: f64 = 0.006;
/// The longest that a pulse rings.
const LONGEST_SECONDS: f64 = 0.04;
/// With Ring above 1, this long for each unit of it.
const RING_SECONDS: f64 = 0.008;
/// The weight of the newest fit in the ringing. One fit alone is unsteady, which is heard as roughness.
const TAIL_PACE: f32 = 0.25;

pub struct Resonant {
    phases: Phases,
    /// For the lead and each backing voice, which has a tract of its own: the time of the last fit, and its modes.
    fitted: [(f64, Option<Modes>); 1 + BACKING_VOICES],
    /// For each voice: the time of its last pulse, and each channel's ringing as fitted and with Ring.
    tails: [(f64, Vec<[Vec<f32>; 2]>); ALL_VOICES],
    source: Vec<f32>,
    model: Vec<f32>,
    samples: Vec<f32>,
    window: Vec<f32>,
}

impl Resonant {
    pub fn new(setup: &Setup) -> Self {
        let buffer = || vec![0.0; longest_transform(setup)];
        Self {
            phases: Phases::new(setup),
            fitted: std::array::from_fn(|_| (f64::MIN, None)),
            tails: std::array::from_fn(|_| (f64::MIN, (0..setup.channels).map(|_| [buffer(), buffer()]).collect())),
            source: buffer(),
            model: buffer(),
            samples: buffer(),
            window: buffer(),
        }
    }

    /// Fits the strongest channel, if that is due.
    fn fit(&mut self, request: &PulseRequest, rate: f64) -> Option<Modes> {
        let fitted = &mut self.fitted[request.pulse.voice.saturating_sub(VOICES - 1)];
        let (source, age) = (&mut self.source[..=2 * side(request)], (request.pulse.time - fitted.0) / rate);
        if age >= FIT_SECONDS {
            let strength = |channel: &usize| energy(&request.periods[0].period.channels[*channel]);
            let strongest = (0..request.channels()).max_by(|one, other| strength(one).total_cmp(&strength(other)))?;
            blend_waveforms(request.periods, strongest, source.len() / 2, source);
            *fitted = (request.pulse.time, self.phases.fit(source));
        }
        fitted.1.clone().filter(|_| (request.pulse.time - fitted.0).abs() < STALE_SECONDS * rate)
    }

    /// Plays the model of each channel into its tails: as fitted, and with `ring`.
    fn ring_on(&mut self, request: &PulseRequest, mut modes: Modes, ring: f64, length: usize) {
        let (source, model) = (&mut self.source[..=2 * side(request)], &mut self.model[..length]);
        let (last_time, channels) = &mut self.tails[request.pulse.voice];
        let follows =
            request.pulse.time - std::mem::replace(last_time, request.pulse.time) < 1.5 * request.pulse.period;
        for (channel, tails) in channels.iter_mut().enumerate().take(request.channels()) {
            blend_waveforms(request.periods, channel, source.len() / 2, source);
            self.phases.refit(source, &mut modes);
            for (tail, ring) in tails.iter_mut().zip([Some(1.0), Some(ring).filter(|&ring| ring != 1.0)]) {
                if let Some(ring) = ring {
                    modes::play(&modes, -(SKIPPED as f64), (self.phases.step as f64).recip(), ring, model);
                }
                tail.truncate(if follows { length } else { 0 });
                tail.resize(length, 0.0);
                tail.iter_mut().zip(&*model).for_each(|(tail, model)| *tail += TAIL_PACE * (model - *tail));
            }
        }
    }

    /// Leaves the pulse's spectra in the shaper, `length` samples long after the mark.
    fn load(&mut self, request: &PulseRequest, shaper: &mut PulseShaper, with_ring: bool, length: usize) {
        let (shape, before, cosine) = (request.pulse.window, request.pulse.window.rise as usize, shaper.cosine);
        let until = |end: f64, time: usize| cosine.fall(time as f32 / end as f32);
        let (period, skipped) = (request.pulse.period.min(length as f64), SKIPPED * self.phases.step);
        for (channel, [fitted, rung]) in self.tails[request.pulse.voice].1.iter().enumerate().take(request.channels()) {
            let (samples, window) = (&mut self.samples[..before + length], &mut self.window[..before + length]);
            blend_waveforms(request.periods, channel, before, samples);
            shape.fill(cosine, window, before);
            multiply(samples, window);
            for time in skipped..length {
                // The next pulse holds this one's ringing from where its own window rises.
                let lengthened = fitted[time] * (until(period, time) - window[before + time]);
                let changed = if with_ring { (rung[time] - fitted[time]) * until(length as f64, time) } else { 0.0 };
                samples[before + time] += lengthened + changed;
            }
            Window { half: period, ..shape }.fill(cosine, window, before);
            shaper.load_shaped(channel, samples, window, before);
        }
    }
}

fn side(request: &PulseRequest) -> usize {
    request.mean(|weighted| weighted.period.length) as usize
}

impl PulseEngine for Resonant {
    fn requirements(&self, settings: &Settings) -> Requirements {
        Requirements { transparent: settings.ring == 1.0, ..Requirements::default() }
    }

    fn reset(&mut self) {
        self.fitted.fill((f64::MIN, None));
        self.tails.iter_mut().for_each(|(time, _)| *time = f64::MIN);
    }

    fn render(&mut self, request: &PulseRequest, shaper: &mut PulseShaper, overlap: &mut Overlap) {
        let (pulse, ring) = (request.pulse, f64::from(request.settings.ring));
        let Some(fit) = self.fit(request, shaper.rate) else { return Tipw.render(request, shaper, overlap) };
        let ringing = if ring == 1.0 { 0.0 } else { RING_SECONDS * ring.max(1.0) * shaper.rate };
        let length = pulse.period.max(ringing).min(LONGEST_SECONDS * shaper.rate).max(pulse.window.half);
        shaper.begin(request, length);
        let length = shaper.room_after_mark();
        self.ring_on(request, fit, ring, length);
        self.load(request, shaper, false, length);
        shaper.design_correction(request);
        if ring != 1.0 {
            self.load(request, shaper, true, length);
        }
        shaper.apply_correction(request);
        let gain = if ring == 1.0 { 1.0 } else { shaper.gain_to_source(request, 2.0) };
        shaper.scatter(request.mean(|weighted| weighted.period.noise_frequency), request.noise_spread());
        shaper.finish(request, gain, overlap, |_, _| {});
    }
}
