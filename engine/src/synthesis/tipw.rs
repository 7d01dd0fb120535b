//! Time-proportioned interpolation of pitch waveforms: a pulse is the two source periods about its place, weighted by
//! their nearness, under two half-Hann windows no longer than the source's period or the output's.

use super::clock::{LEAD_IN_SECONDS, Pulse};
use super::correction::Correction;
use super::overlap::Overlap;
use super::periods::Share;
use super::scatter::Scatter;
use super::spectrum::{PADDING, Spectrum, band_divisor, longest_transform};
use crate::Setup;
use crate::dsp::cosine::CosineTable;
use crate::dsp::fft::Transforms;
use crate::dsp::vector::{add_scaled, multiply};

/// Room after the window for the correction to ring in.
const RINGING_PERIODS: f64 = 1.5;
/// Noise is spread over this many times the gap between pulses.
const GAP_SPREAD: f32 = 3.0;
/// Noise that is used again is spread over up to this share of the period. More is less buzzy and more breathy.
const REUSE_SPREAD: f32 = 0.5;

pub struct Tipw {
    lead_in: usize,
    smallest: usize,
    largest: usize,
    cosine: CosineTable,
    transforms: Transforms,
    correction: Correction,
    scatter: Scatter,
    spectra: Vec<Spectrum>,
    window: Vec<f32>,
    blend: Vec<f32>,
    samples: Vec<f32>,
}

impl Tipw {
    pub fn new(setup: &Setup) -> Self {
        let largest = longest_transform(setup);
        Self {
            lead_in: setup.samples(LEAD_IN_SECONDS) + 1,
            smallest: 16 * band_divisor(setup),
            largest,
            cosine: CosineTable::new(),
            transforms: Transforms::new(largest),
            correction: Correction::new(setup),
            scatter: Scatter::new(),
            spectra: (0..setup.channels).map(|_| Spectrum::new(setup)).collect(),
            window: vec![0.0; largest],
            blend: vec![0.0; largest],
            samples: vec![0.0; largest],
        }
    }

    pub fn reset(&mut self) {
        self.scatter.reset();
    }

    pub fn render(&mut self, pulse: &Pulse, shares: &[Share], overlap: &mut Overlap) {
        let Some(first) = shares.first() else { return };
        let spectra = &mut self.spectra[..first.period.used];
        let side = pulse.half as usize;
        let ringing = (RINGING_PERIODS * pulse.period.min(2.0 * pulse.half)).max((PADDING - 2.0) * pulse.half);
        let size =
            Transforms::size_for(2 * side + 2 * self.lead_in + ringing as usize).clamp(self.smallest, self.largest);
        let (window, blend) = (&mut self.window[..2 * side + 1], &mut self.blend[..2 * side + 1]);
        self.cosine.fill_symmetric(window, pulse.half as f32);
        for (channel, spectrum) in spectra.iter_mut().enumerate() {
            blend.fill(0.0);
            for share in shares {
                let source = &share.period.channels[channel];
                let shared = side.min(source.len() / 2);
                add_scaled(
                    &mut blend[side - shared..],
                    &source[source.len() / 2 - shared..][..=2 * shared],
                    share.waveform,
                );
            }
            spectrum.analyse(&mut self.transforms, blend, window, &mut self.samples[..size]);
        }
        self.correction.design(&mut self.transforms, pulse, shares, spectra);
        let noise_frequency = shares.iter().map(|share| share.envelope * share.period.noise_frequency).sum();
        let gap = (pulse.period - pulse.half).max(0.0) as f32 * GAP_SPREAD;
        let reuse = (1.0 - pulse.stride).max(0.0) * pulse.period as f32 * REUSE_SPREAD;
        self.scatter.process(spectra, noise_frequency, gap.max(reuse).min(0.45 * size as f32));

        // Both ends are faded, because the transform is a circle and the ringing never quite ends.
        let start = pulse.time.floor() as i64 - (side + self.lead_in) as i64;
        let tail = (size - 2 * side - self.lead_in) / 3;
        let (head_fade, tail_fade) = self.window[..self.lead_in + tail].split_at_mut(self.lead_in);
        self.cosine.fill(head_fade, self.lead_in as f32, self.lead_in as f32, 1.0);
        self.cosine.fill(tail_fade, 0.0, 1.0, tail as f32);
        for (channel, spectrum) in spectra.iter_mut().enumerate() {
            let samples = &mut self.samples[..size];
            self.correction.apply(spectrum, pulse.time - start as f64);
            self.transforms.inverse(&mut spectrum.bins, samples);
            multiply(samples, head_fade);
            multiply(&mut samples[size - tail..], tail_fade);
            overlap.add(channel, start, samples);
        }
    }
}
