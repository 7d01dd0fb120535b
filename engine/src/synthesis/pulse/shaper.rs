//! Where an engine shapes one pulse: a spectrum for each channel, with the mark at time zero, and the steps that the
//! engines share.
//!
//! An engine takes the steps in this order, and may change the [`spectra`](PulseShaper::spectra) between them:
//!
//! 1. `begin` chooses the *frame*: the transform that holds the pulse and its ringing.
//! 2. `load_blend`, `load` or `load_shaped` windows a waveform and transforms it.
//! 3. If wanted, `design_correction` and `apply_correction` put it on the source's envelope, and `scatter` spreads its
//!    noise.
//! 4. `finish` colours it, delays it to its fractional time, and adds it to the output.
//!
//! ```text
//! frame   | lead-in | before |  after  |  room to ring, whose last third fades  |
//!                            ^ mark
//! ```

use super::balance::Balance;
use super::colour::Colour;
use super::correction::Correction;
use super::leakage;
use super::overlap::Overlap;
use super::placement::{LEAD_IN_SECONDS, Window};
use super::request::{PulseRequest, WeightedPeriod, blend_waveforms};
use super::scatter::Scatter;
use super::spectrum::{PADDED_HALVES, SMALLEST_BAND_TRANSFORM, Spectrum, band_divisor, longest_transform};
use crate::Setup;
use crate::dsp::cosine::CosineTable;
use crate::dsp::fft::Transforms;
use crate::dsp::vector::{TINY, add_scaled, multiply, sum};

/// Room after the window for the correction to ring in.
const RINGING_PERIODS: f64 = 1.5;
/// The most by which a channel is raised to its share of the power: +12 dB.
const MOST_CHANNEL_GAIN: f32 = 4.0;
/// Noise is spread over at most this share of the frame, so that it does not wrap around.
const MOST_SCATTER_SHARE: f32 = 0.45;

pub struct PulseShaper {
    pub rate: f64,
    pub cosine: CosineTable,
    pub transforms: Transforms,
    pub balance: Balance,
    correction: Correction,
    colour: Colour,
    scatter: Scatter,
    spectra: Vec<Spectrum>,
    /// How many channels the present pulse has.
    channels: usize,
    /// The frame: its length, and the samples before and after the mark that are kept whole.
    size: usize,
    before: usize,
    after: usize,
    lead_in: usize,
    /// The size of the smallest frame.
    smallest: usize,
    window: Vec<f32>,
    blend: Vec<f32>,
    samples: Vec<f32>,
}

impl PulseShaper {
    pub fn new(setup: &Setup) -> Self {
        let buffer = vec![0.0; longest_transform(setup)];
        Self {
            rate: setup.rate,
            cosine: CosineTable::new(),
            transforms: Transforms::new(buffer.len()),
            balance: Balance::new(setup, buffer.len()),
            correction: Correction::new(setup),
            colour: Colour::new(setup),
            scatter: Scatter::new(),
            spectra: (0..setup.channels).map(|_| Spectrum::new(setup)).collect(),
            channels: 0,
            size: 0,
            before: 0,
            after: 0,
            lead_in: setup.samples(LEAD_IN_SECONDS) + 1,
            smallest: SMALLEST_BAND_TRANSFORM * band_divisor(setup),
            window: buffer.clone(),
            blend: buffer.clone(),
            samples: buffer,
        }
    }

    pub fn reset(&mut self) {
        self.balance.reset();
        self.correction.reset();
        self.colour.reset();
        self.scatter.reset();
    }

    /// Starts a pulse that reaches `after` samples past its mark, or as far as there is room. Gives the frame's size.
    pub fn begin(&mut self, request: &PulseRequest, after: f64) -> usize {
        let (period, Window { half, rise, .. }) = (request.pulse.period, request.pulse.window);
        let ringing = (RINGING_PERIODS * period.min(2.0 * half)).max((PADDED_HALVES - 2.0) * half);
        // Breath lasts a period longer.
        let breath =
            if request.timbre.is_some_and(|timbre| timbre.breathiness > 0.0) { RINGING_PERIODS * period } else { 0.0 };
        let wanted = (half + after + ringing + breath) as usize + 2 * self.lead_in;
        self.channels = request.channels();
        self.size = Transforms::size_for(wanted).clamp(self.smallest, self.samples.len());
        self.before = rise as usize;
        self.after = (after as usize).min(self.size - half as usize - 2 * self.lead_in);
        self.size
    }

    /// How many samples after the mark the present frame keeps whole.
    pub fn room_after_mark(&self) -> usize {
        self.after
    }

    pub fn spectra(&mut self) -> &mut [Spectrum] {
        &mut self.spectra[..self.channels]
    }

    /// Takes the spectra of `periods`, blended, under `shape`.
    pub fn load_blend(&mut self, periods: &[WeightedPeriod], shape: Window) {
        let (side, last) = (shape.rise as usize, shape.rise as usize + shape.half as usize);
        let (window, blend) = (&mut self.window[..=last], &mut self.blend[..=last]);
        shape.fill(self.cosine, window, side);
        for (channel, spectrum) in self.spectra[..self.channels].iter_mut().enumerate() {
            blend_waveforms(periods, channel, side, blend);
            spectrum.analyse(&mut self.transforms, blend, window, side, &mut self.samples[..self.size]);
        }
    }

    /// Takes one channel's spectrum from `samples` under `window`, with the mark at index `before`.
    pub fn load(&mut self, channel: usize, samples: &[f32], window: &[f32], before: usize) {
        self.spectra[channel].analyse(&mut self.transforms, samples, window, before, &mut self.samples[..self.size]);
    }

    /// Takes one channel's spectrum from `samples` that are windowed already. Their offset is taken out in the shape of
    /// `window`, which is spoilt.
    pub fn load_shaped(&mut self, channel: usize, samples: &mut [f32], window: &mut [f32], before: usize) {
        add_scaled(samples, window, -sum(samples) / (sum(window) + TINY));
        window.fill(1.0);
        self.load(channel, samples, window, before);
    }

    /// Designs the filter that puts the present spectra on the source's envelope, at its power.
    pub fn design_correction(&mut self, request: &PulseRequest) {
        self.correction.design(&mut self.transforms, request, &self.spectra[..self.channels]);
    }

    pub fn apply_correction(&mut self, request: &PulseRequest) {
        self.spectra[..self.channels].iter_mut().for_each(|spectrum| self.correction.apply(spectrum));
        self.keep_channel_shares(request);
    }

    /// Gives each channel the share of the power that it has in the source. The window lies on one mark for all, and so
    /// takes less of a channel whose microphone is farther away.
    pub fn keep_channel_shares(&mut self, request: &PulseRequest) {
        if self.channels == 1 {
            return;
        }
        let (spectra, powers) = (&mut self.spectra[..self.channels], &mut self.samples[..self.channels]);
        for (spectrum, power) in spectra.iter().zip(powers.iter_mut()) {
            *power = spectrum.train_power(request.pulse.period as f32) + leakage::power(request, spectrum) + TINY;
        }
        let wanted = |channel: usize| request.mean(|weighted| weighted.period.channel_powers[channel]) + TINY;
        let (total, wanted_total) = (powers.iter().sum::<f32>(), (0..powers.len()).map(wanted).sum::<f32>());
        for (channel, (spectrum, power)) in spectra.iter_mut().zip(&*powers).enumerate() {
            let gain = ((wanted(channel) / wanted_total) / (power / total)).sqrt().min(MOST_CHANNEL_GAIN);
            spectrum.parts_mut().iter_mut().for_each(|part| *part *= gain);
        }
    }

    /// Spreads what lies above `frequency`, in cycles a sample, over `spread` samples.
    pub fn scatter(&mut self, frequency: f32, spread: f32) {
        self.scatter.process(
            &mut self.spectra[..self.channels],
            frequency,
            spread.min(MOST_SCATTER_SHARE * self.size as f32),
        );
    }

    /// The gain that gives a train of these pulses the source's power, up to `most`.
    pub fn gain_to_source(&mut self, request: &PulseRequest, most: f32) -> f32 {
        (request.power / (self.train_power(request) + TINY)).sqrt().min(most)
    }

    /// The power of the harmonics in a train of these pulses.
    pub fn train_power(&mut self, request: &PulseRequest) -> f32 {
        self.spectra().iter().map(|spectrum| spectrum.train_power(request.pulse.period as f32)).sum()
    }

    /// Colours the pulse and adds it to the output. `shape` may change each channel's samples, given the mark's index.
    pub fn finish(
        &mut self,
        request: &PulseRequest,
        gain: f32,
        overlap: &mut Overlap,
        shape: impl Fn(&mut [f32], f32),
    ) {
        let pulse = request.pulse;
        if let Some(timbre) = request.timbre {
            self.colour.process(&mut self.transforms, request, timbre, &mut self.spectra[..self.channels]);
        }
        // Both ends are faded, because the transform is a circle and the ringing never quite ends.
        let (size, start) = (self.size, pulse.time.floor() as i64 - (self.before + self.lead_in) as i64);
        let (mark, tail) = (pulse.time - start as f64, (size - self.before - self.after - self.lead_in) / 3 + 1);
        let (head_fade, tail_fade) = self.window[..self.lead_in + tail].split_at_mut(self.lead_in);
        self.cosine.fill(head_fade, self.lead_in as f32, self.lead_in as f32, 1.0);
        self.cosine.fill(tail_fade, 0.0, 1.0, tail as f32);
        for (channel, spectrum) in self.spectra[..self.channels].iter_mut().enumerate() {
            let samples = &mut self.samples[..size];
            spectrum.delay(mark, gain * pulse.gain / size as f32);
            self.transforms.inverse(&mut spectrum.bins, samples);
            multiply(samples, head_fade);
            multiply(&mut samples[size - tail..], tail_fade);
            shape(samples, mark as f32);
            overlap.add(channel, start, samples);
            self.balance.follow(pulse, channel, samples, mark as f32, overlap);
        }
    }
}
