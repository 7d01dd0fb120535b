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
use crate::prosody::VOICES;
use crate::synthesis::pulse::engine::Voicer;
use crate::synthesis::pulse::overlap::Overlap;
use crate::synthesis::pulse::placement::Window;
use crate::synthesis::pulse::request::{Job, blend_waveforms};
use crate::synthesis::pulse::requirements::Needs;
use crate::synthesis::pulse::shaper::Workbench;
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
    /// The time of the last fit, and its modes.
    fitted: (f64, Option<Modes>),
    /// For each voice: the time of its last pulse, and each channel's ringing as fitted and with Ring.
    tails: [(f64, Vec<[Vec<f32>; 2]>); VOICES],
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
            fitted: (f64::MIN, None),
            tails: std::array::from_fn(|_| (f64::MIN, (0..setup.channels).map(|_| [buffer(), buffer()]).collect())),
            source: buffer(),
            model: buffer(),
            samples: buffer(),
            window: buffer(),
        }
    }

    /// Fits the strongest channel, if that is due.
    fn fit(&mut self, job: &Job, rate: f64) -> Option<Modes> {
        let (source, age) = (&mut self.source[..=2 * side(job)], (job.pulse.time - self.fitted.0) / rate);
        if age >= FIT_SECONDS {
            let strength = |channel: &usize| energy(&job.shares[0].period.channels[*channel]);
            let strongest = (0..job.channels()).max_by(|one, other| strength(one).total_cmp(&strength(other)))?;
            blend_waveforms(job.shares, strongest, source.len() / 2, source);
            self.fitted = (job.pulse.time, self.phases.fit(source));
        }
        self.fitted.1.clone().filter(|_| (job.pulse.time - self.fitted.0).abs() < STALE_SECONDS * rate)
    }

    /// Plays the model of each channel into its tails: as fitted, and with `ring`.
    fn ring_on(&mut self, job: &Job, mut modes: Modes, ring: f64, length: usize) {
        let (source, model) = (&mut self.source[..=2 * side(job)], &mut self.model[..length]);
        let (last_time, channels) = &mut self.tails[job.pulse.voice];
        let follows = job.pulse.time - std::mem::replace(last_time, job.pulse.time) < 1.5 * job.pulse.period;
        for (channel, tails) in channels.iter_mut().enumerate().take(job.channels()) {
            blend_waveforms(job.shares, channel, source.len() / 2, source);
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

    /// Leaves the pulse's spectra on the bench, `length` samples long after the mark.
    fn load(&mut self, job: &Job, bench: &mut Workbench, with_ring: bool, length: usize) {
        let (shape, before, cosine) = (job.pulse.window, job.pulse.window.rise as usize, bench.cosine);
        let until = |end: f64, time: usize| cosine.fall(time as f32 / end as f32);
        let (period, skipped) = (job.pulse.period.min(length as f64), SKIPPED * self.phases.step);
        for (channel, [fitted, rung]) in self.tails[job.pulse.voice].1.iter().enumerate().take(job.channels()) {
            let (samples, window) = (&mut self.samples[..before + length], &mut self.window[..before + length]);
            blend_waveforms(job.shares, channel, before, samples);
            shape.fill(cosine, window, before);
            multiply(samples, window);
            for time in skipped..length {
                // The next pulse holds this one's ringing from where its own window rises.
                let lengthened = fitted[time] * (until(period, time) - window[before + time]);
                let changed = if with_ring { (rung[time] - fitted[time]) * until(length as f64, time) } else { 0.0 };
                samples[before + time] += lengthened + changed;
            }
            Window { half: period, ..shape }.fill(cosine, window, before);
            bench.load_shaped(channel, samples, window, before);
        }
    }
}

fn side(job: &Job) -> usize {
    job.mean(|share| share.period.length) as usize
}

impl Voicer for Resonant {
    fn needs(&self, settings: &Settings) -> Needs {
        Needs { transparent: settings.ring == 1.0, ..Needs::default() }
    }

    fn reset(&mut self) {
        self.fitted = (f64::MIN, None);
        self.tails.iter_mut().for_each(|(time, _)| *time = f64::MIN);
    }

    fn render(&mut self, job: &Job, bench: &mut Workbench, overlap: &mut Overlap) {
        let (pulse, ring) = (job.pulse, f64::from(job.settings.ring));
        let Some(fit) = self.fit(job, bench.rate) else { return Tipw.render(job, bench, overlap) };
        let ringing = if ring == 1.0 { 0.0 } else { RING_SECONDS * ring.max(1.0) * bench.rate };
        let length = pulse.period.max(ringing).min(LONGEST_SECONDS * bench.rate).max(pulse.window.half);
        bench.begin(job, length);
        let length = bench.room_after_mark();
        self.ring_on(job, fit, ring, length);
        self.load(job, bench, false, length);
        bench.design_correction(job);
        if ring != 1.0 {
            self.load(job, bench, true, length);
        }
        bench.apply_correction();
        let gain = if ring == 1.0 { 1.0 } else { bench.gain_to_source(job, 2.0) };
        bench.scatter(job.mean(|share| share.period.noise_frequency), job.noise_spread());
        bench.finish(pulse, gain, overlap, |_, _| {});
    }
}
