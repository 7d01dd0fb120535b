//! Source and filter: linear prediction splits each pulse, the prosody is applied to the excitation, and Tract warps
//! the filter. The excitation is the residual, or is replaced.

mod filter;
mod flow;

use fastrand::Rng;

use self::filter::TractFilter;
use self::flow::Flow;
use crate::dsp::fft::Complex;
use crate::dsp::vector::{TINY, dot, energy};
use crate::synthesis::pulse::engine::PulseEngine;
use crate::synthesis::pulse::leakage;
use crate::synthesis::pulse::overlap::Overlap;
use crate::synthesis::pulse::request::{PulseRequest, blend_waveforms};
use crate::synthesis::pulse::requirements::Requirements;
use crate::synthesis::pulse::shaper::PulseShaper;
use crate::synthesis::pulse::spectrum::{Spectrum, longest_transform};
use crate::{Excitation, Settings, Setup};

/// How long the filter may ring.
const RINGING_SECONDS: f64 = 0.016;
/// How many output periods the filter may ring, which bounds the work. A high voice's harmonics are too far apart to
/// show a narrow formant.
const RINGING_PERIODS: f64 = 8.0;
/// The least room after the mark, so that the frame holds the two source periods that are analysed.
const LEAST_RINGING_SOURCE_PERIODS: f64 = 2.4;
/// Damping is a pole radius at this sample rate, whatever the real one.
const DAMPING_RATE_HZ: f32 = 10_000.0;
/// The share of a period, before the closure, in which the glottis is open.
const OPEN_SHARE: f32 = 0.4;
/// The frequency from which a voice's source falls off. A whisper's source is flat.
const WHISPER_CORNER_HZ: f32 = 600.0;
/// The most that a whisper is lowered below that corner: −20 dB.
const WHISPER_LOW_POWER_RATIO: f32 = 0.01;
/// A channel whose correlation with the first is below this gets its excitation turned over.
const OPPOSED_CORRELATION: f32 = -0.5;
const SEED: u64 = 3;

pub struct Glottal {
    filter: TractFilter,
    random: Rng,
    source: Spectrum,
    window: Vec<f32>,
    samples: Vec<f32>,
    padded: Vec<f32>,
    /// For each channel, the source's energy, signed by its polarity against the first channel.
    energies: Vec<f32>,
    /// The first channel's blended waveform.
    reference: Vec<f32>,
}

impl Glottal {
    pub fn new(setup: &Setup) -> Self {
        let buffer = || vec![0.0; longest_transform(setup)];
        Self {
            filter: TractFilter::new(setup),
            random: Rng::with_seed(SEED),
            source: Spectrum::new(setup),
            window: buffer(),
            samples: buffer(),
            padded: buffer(),
            energies: vec![0.0; setup.channels],
            reference: buffer(),
        }
    }

    /// Takes the spectrum of two whole source periods, and fits the filter to it.
    fn analyse(&mut self, request: &PulseRequest, shaper: &mut PulseShaper, channel: usize, size: usize) {
        let length = request.mean(|weighted| weighted.period.length);
        let side = length as usize;
        let (window, samples) = (&mut self.window[..=2 * side], &mut self.samples[..=2 * side]);
        shaper.cosine.fill_symmetric(window, length);
        blend_waveforms(request.periods, channel, side, samples);
        if channel == 0 {
            self.reference[..=2 * side].copy_from_slice(samples);
        }
        let own = self.source.analyse(&mut shaper.transforms, samples, window, side, &mut self.padded[..size]);
        let opposed = dot(samples, &self.reference)
            < OPPOSED_CORRELATION * energy(samples).sqrt() * energy(&self.reference[..=2 * side]).sqrt();
        self.energies[channel] = if opposed { -own } else { own };
        let corner = WHISPER_CORNER_HZ / shaper.rate as f32;
        self.filter.fit(&mut shaper.transforms, &self.source, |frequency| match request.settings.excitation {
            Excitation::Pulse => Flow::modal_tilt(frequency * length),
            Excitation::Noise => {
                (corner * corner + frequency * frequency)
                    / (WHISPER_LOW_POWER_RATIO * corner * corner + frequency * frequency)
            }
            Excitation::Residual | Excitation::Impulse => 1.0,
        });
    }

    /// Leaves the excitation's spectrum in the shaper.
    fn excite(&mut self, request: &PulseRequest, shaper: &mut PulseShaper, channel: usize, size: usize) {
        let (half, side) = (request.pulse.window.half as f32, request.pulse.window.half as usize);
        let (window, samples) = (&mut self.window[..=2 * side], &mut self.samples[..=2 * side]);
        let sign = self.energies[channel].signum();
        match request.settings.excitation {
            Excitation::Residual => {
                self.filter.remove(&mut self.source);
                let residual = &mut self.padded[..size];
                shaper.transforms.inverse(&mut self.source.bins, residual);
                samples[..side].copy_from_slice(&residual[size - side..]);
                samples[side..].copy_from_slice(&residual[..=side]);
                // The analysis window is in the residual already; this turns it into the pulse's.
                let length = request.mean(|weighted| weighted.period.length);
                request.pulse.window.fill(shaper.cosine, window, side);
                for (index, weight) in (0..).zip(window.iter_mut()) {
                    *weight /= shaper.cosine.fall((index as f32 - side as f32).abs() / length).max(*weight) + 1e-3;
                }
                shaper.load(channel, samples, window, side);
            }
            Excitation::Noise => {
                request.pulse.window.fill(shaper.cosine, window, side);
                window.iter_mut().for_each(|weight| *weight = weight.max(0.0).sqrt());
                let mut random = self.random.clone();
                samples.fill_with(|| sign * (random.f32() - 0.5));
                shaper.load(channel, samples, window, side);
            }
            Excitation::Impulse => {
                shaper.spectra()[channel].fill(size, |bin| Complex::from(if bin == 0 { 0.0 } else { sign }))
            }
            Excitation::Pulse => {
                let flow = Flow::new(0.01 * request.settings.tension);
                let length = (request.pulse.period as f32).min(half / flow.closure);
                shaper.spectra()[channel].fill(size, |bin| flow.at(bin as f32 * length / size as f32) * sign);
            }
        }
    }
}

impl PulseEngine for Glottal {
    fn requirements(&self, settings: &Settings) -> Requirements {
        let transparent = settings.excitation == Excitation::Residual && settings.damping == 1.0;
        Requirements {
            transparent,
            resampled: false,
            pitchless: settings.excitation == Excitation::Noise,
            ..Requirements::default()
        }
    }

    fn reset(&mut self) {
        self.random.seed(SEED);
    }

    fn render(&mut self, request: &PulseRequest, shaper: &mut PulseShaper, overlap: &mut Overlap) {
        let (period, length) =
            (request.pulse.period as f32, f64::from(request.mean(|weighted| weighted.period.length)));
        let size = shaper.begin(
            request,
            (RINGING_SECONDS * shaper.rate)
                .min(RINGING_PERIODS * request.pulse.period)
                .max(LEAST_RINGING_SOURCE_PERIODS * length),
        );
        for channel in 0..request.channels() {
            self.analyse(request, shaper, channel, size);
            self.excite(request, shaper, channel, size);
            let spectrum = &mut shaper.spectra()[channel];
            self.filter.apply(spectrum, request.tract as f32);
            let power = if request.settings.excitation == Excitation::Noise {
                spectrum.energy() / period
            } else {
                leakage::clear_below_fundamental(request, spectrum);
                spectrum.train_power(period).max(leakage::power(request, spectrum))
            };
            let gain = self.energies[channel].abs().sqrt() / (power + TINY).sqrt();
            spectrum.parts_mut().iter_mut().for_each(|part| *part *= gain);
        }
        self.random = self.random.fork();
        let total: f32 = self.energies[..request.channels()].iter().map(|energy| energy.abs()).sum();
        let gain = request.power.sqrt() / (total + TINY).sqrt();
        if request.settings.excitation == Excitation::Residual {
            shaper.scatter(
                request.mean(|weighted| weighted.period.noise_frequency) / request.tract as f32,
                request.noise_spread(),
            );
        }
        // Pulling the poles inward by a factor multiplies the ringing by that factor at each sample.
        let decay = request.settings.damping.powf(DAMPING_RATE_HZ / shaper.rate as f32);
        shaper.finish(request, gain, overlap, |samples, mark| {
            let mut gain = 1.0;
            for (index, sample) in samples.iter_mut().enumerate().skip(mark as usize + 1).filter(|_| decay < 1.0) {
                let open = ((index as f32 - mark) / period).fract() > 1.0 - OPEN_SHARE;
                gain = if open { (gain * decay).max(1e-9) } else { gain };
                *sample *= gain;
            }
        });
    }
}
