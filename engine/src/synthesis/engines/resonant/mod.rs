//! Damped exponentials: the formants ring on through a lengthened period, where a window would leave a gap.
//!
//! The closed phase is modelled up to 8 kHz and played for as long as the new period needs; the open phase follows it
//! unchanged. What the model misses, and the band above it, is carried along under the source's own window. A period
//! that cannot be fitted is a TIPW pulse.

mod modes;
mod phases;

use self::modes::Modes;
use self::phases::{Phases, SKIPPED_SAMPLES};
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
/// Poles that are older than this are not reused.
const STALE_SECONDS: f64 = 0.006;
/// The longest that a pulse rings.
const LONGEST_SECONDS: f64 = 0.04;
/// Where Ring is not 1, a pulse lasts at least this long, times Ring if that is above 1.
const RING_SECONDS: f64 = 0.008;
/// The weight of the newest fit in the ringing. One fit alone is unsteady, which is heard as roughness.
const TAIL_PACE: f32 = 0.25;
/// A pulse within this long of its voice's last one carries that one's ringing on.
const UNBROKEN_PERIODS: f64 = 1.5;
/// The most by which a pulse is raised to make up for the power that Ring takes: +6 dB.
const MOST_RING_GAIN: f32 = 2.0;

/// The latest attempt to fit a voice's closed phase.
#[derive(Clone)]
struct Fit {
    time: f64,
    /// `None` if the period could not be fitted.
    modes: Option<Modes>,
}

impl Fit {
    const NEVER: Self = Self { time: f64::MIN, modes: None };
}

/// One voice's ringing, smoothed from pulse to pulse.
struct Tails {
    /// The time of the voice's last pulse.
    time: f64,
    /// For each channel, the ringing as fitted and the ringing with Ring.
    channels: Vec<[Vec<f32>; 2]>,
}

pub struct Resonant {
    phases: Phases,
    /// The fits of the lead and of each backing voice, which has a tract of its own.
    fitted: [Fit; 1 + BACKING_VOICES],
    tails: [Tails; ALL_VOICES],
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
            fitted: std::array::from_fn(|_| Fit::NEVER),
            tails: std::array::from_fn(|_| Tails {
                time: f64::MIN,
                channels: (0..setup.channels).map(|_| [buffer(), buffer()]).collect(),
            }),
            source: buffer(),
            model: buffer(),
            samples: buffer(),
            window: buffer(),
        }
    }

    /// The modes for this pulse: a new fit of the strongest channel if one is due, or else a recent one.
    fn fit(&mut self, request: &PulseRequest, rate: f64) -> Option<Modes> {
        let fitted = &mut self.fitted[request.pulse.voice.saturating_sub(VOICES - 1)];
        let (source, age) = (&mut self.source[..=2 * side(request)], (request.pulse.time - fitted.time) / rate);
        if age >= FIT_SECONDS {
            let strength = |channel: &usize| energy(&request.periods[0].period.channels[*channel]);
            let strongest = (0..request.channels()).max_by(|one, other| strength(one).total_cmp(&strength(other)))?;
            blend_waveforms(request.periods, strongest, source.len() / 2, source);
            *fitted = Fit { time: request.pulse.time, modes: self.phases.fit(source) };
        }
        fitted.modes.clone().filter(|_| (request.pulse.time - fitted.time).abs() < STALE_SECONDS * rate)
    }

    /// Plays the model of each channel into its tails: as fitted, and with `ring`.
    fn ring_on(&mut self, request: &PulseRequest, mut modes: Modes, ring: f64, length: usize) {
        let (source, model) = (&mut self.source[..=2 * side(request)], &mut self.model[..length]);
        let Tails { time: last_time, channels } = &mut self.tails[request.pulse.voice];
        let follows = request.pulse.time - std::mem::replace(last_time, request.pulse.time)
            < UNBROKEN_PERIODS * request.pulse.period;
        for (channel, tails) in channels.iter_mut().enumerate().take(request.channels()) {
            blend_waveforms(request.periods, channel, source.len() / 2, source);
            self.phases.refit(source, &mut modes);
            for (tail, ring) in tails.iter_mut().zip([Some(1.0), Some(ring).filter(|&ring| ring != 1.0)]) {
                if let Some(ring) = ring {
                    modes::play(&modes, -(SKIPPED_SAMPLES as f64), (self.phases.step as f64).recip(), ring, model);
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
        let (period, skipped) = (request.pulse.period.min(length as f64), SKIPPED_SAMPLES * self.phases.step);
        for (channel, [fitted, rung]) in
            self.tails[request.pulse.voice].channels.iter().enumerate().take(request.channels())
        {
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

/// The source's mean period, in whole samples: how far a blend reaches on either side of its mark.
fn side(request: &PulseRequest) -> usize {
    request.mean(|weighted| weighted.period.length) as usize
}

impl PulseEngine for Resonant {
    fn requirements(&self, settings: &Settings) -> Requirements {
        Requirements { transparent: settings.ring == 1.0, ..Requirements::default() }
    }

    fn reset(&mut self) {
        self.fitted.fill(Fit::NEVER);
        self.tails.iter_mut().for_each(|tails| tails.time = f64::MIN);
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
        let gain = if ring == 1.0 { 1.0 } else { shaper.gain_to_source(request, MOST_RING_GAIN) };
        shaper.scatter(request.mean(|weighted| weighted.period.noise_frequency), request.noise_spread());
        shaper.finish(request, gain, overlap, |_, _| {});
    }
}
