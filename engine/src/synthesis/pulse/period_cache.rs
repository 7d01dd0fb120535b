//! The two source periods about each epoch, resampled for the tract and measured. They are kept while they are in use.
//!
//! Several pulses draw on each [`SourcePeriod`], so it is made once, in the slot for its epoch's number. It is made
//! again only if the tract has moved, or if its end was predicted and more of the input has since arrived.
//!
//! For each pulse, [`PeriodCache::blend`] gives the periods about its place, under two triangular weightings: a wide
//! one for the waveform, and a narrow one for the envelope and the power. In a tick with no pulse, call
//! [`PeriodCache::work_ahead`], which makes a coming period early, so that no tick takes much longer than the rest.

use std::ops::Range;

use super::placement::Pulse;
use super::request::WeightedPeriod;
use super::source_period::{NYQUIST, SourcePeriod};
use super::spectrum::{PADDED_HALVES, Spectrum, band_divisor, harmonic_count, longest_half, longest_transform};
use crate::Setup;
use crate::analysis::{Epoch, Epochs};
use crate::dsp::cosine::CosineTable;
use crate::dsp::fft::Transforms;
use crate::dsp::ring::Ring;
use crate::dsp::sinc::{REACH, Resampler};
use crate::dsp::vector::{TINY, add_scaled, map, multiply};
use crate::synthesis::air::AirFilter;

/// How many periods are kept: enough for every voice of a harmony to find its bracket.
const KEPT_PERIODS: usize = 2 * MOST_SOURCES;
/// The most periods that go into one pulse.
pub const MOST_SOURCES: usize = 8;
/// A period is reused until the tract has moved by this share.
const TRACT_TOLERANCE_SHARE: f64 = 0.003;
/// A period whose end was predicted is made again once this much more of the input has been heard.
const REFRESH_PERIODS: f64 = 0.1;
/// Over this long, the newest input fades into its prediction.
const PREDICTION_FADE_SECONDS: f64 = 0.0015;
/// The reach of the waveform's blend. Wider is smoother and duller.
const WAVEFORM_REACH: Reach = Reach { periods: 1.8, per_stride: 2.0 };
/// The reach of the envelope's and the power's blend, which must follow the articulation more closely.
const ENVELOPE_REACH: Reach = Reach { periods: 1.2, per_stride: 1.2 };
/// The least reach: just over one period, so that the period before a pulse's place always has some weight.
const LEAST_REACH_PERIODS: f32 = 1.0 + f32::EPSILON;
/// A channel gives the harmonics if it has this many times the power of those before it. A clear lead is needed, so
/// that two like channels do not take turns.
const CHANNEL_LEAD_POWER_RATIO: f32 = 4.0;

/// How far from a pulse's place a source period still has weight.
struct Reach {
    /// The reach where one source period passes for each pulse.
    periods: f32,
    /// The periods that are added for each further source period that passes.
    per_stride: f32,
}

pub type Blend<'a> = arrayvec::ArrayVec<WeightedPeriod<'a>, MOST_SOURCES>;

pub struct PeriodCache {
    kept: Vec<SourcePeriod>,
    /// The epochs that the next pulse will probably add to its blend.
    coming: Range<i64>,
    rate: f64,
    divisor: usize,
    cosine: CosineTable,
    resampler: Resampler,
    transforms: Transforms,
    spectrum: Spectrum,
    window: Vec<f32>,
    scratch: Vec<f32>,
}

impl PeriodCache {
    pub fn new(setup: &Setup, transforms: Transforms) -> Self {
        let longest = 2 * longest_half(setup) + 3;
        let most_harmonics = harmonic_count(longest_half(setup) as f32, band_divisor(setup).div_ceil(2)) + 1;
        let period = |_| SourcePeriod {
            epoch: None,
            tract: 1.0,
            predicted_from: None,
            channels: (0..setup.channels).map(|_| Vec::with_capacity(longest)).collect(),
            voice_channels: 0,
            length: 1.0,
            envelope: Vec::with_capacity(most_harmonics),
            power: 0.0,
            channel_powers: vec![0.0; setup.channels],
            top_power: 0.0,
            harmonics: Vec::with_capacity(most_harmonics),
            noise_frequency: NYQUIST,
        };
        Self {
            kept: (0..KEPT_PERIODS).map(period).collect(),
            coming: 0..0,
            rate: setup.rate,
            divisor: band_divisor(setup),
            cosine: CosineTable::new(),
            resampler: Resampler::new(),
            transforms,
            spectrum: Spectrum::new(setup),
            window: vec![0.0; longest],
            scratch: vec![0.0; longest_transform(setup)],
        }
    }

    pub fn reset(&mut self) {
        self.kept.iter_mut().for_each(|period| period.epoch = None);
        self.coming = 0..0;
    }

    /// The weighted periods that make up `pulse`. Where it stands for several, they are all heard, so none is skipped.
    pub fn blend(&mut self, voice: &[Ring], epochs: &Epochs, pulse: &Pulse, tract: f64, least_reach: f32) -> Blend<'_> {
        let bracket = &pulse.bracket;
        let reach = |Reach { periods, per_stride }| {
            (periods + per_stride * (pulse.stride - 1.0)).clamp(LEAST_REACH_PERIODS, 0.5 * MOST_SOURCES as f32)
        };
        let (waveform_reach, envelope_reach) = (reach(WAVEFORM_REACH).max(least_reach), reach(ENVELOPE_REACH));
        let mut found = arrayvec::ArrayVec::<_, MOST_SOURCES>::new();
        let (mut waveform_total, mut envelope_total) = (0.0, 0.0);
        for number in epochs.neighbours(bracket.number, MOST_SOURCES as i64 / 2) {
            let distance = bracket.distance_to(number);
            let [waveform, envelope] = [waveform_reach, envelope_reach].map(|reach| (1.0 - distance / reach).max(0.0));
            if let Some(epoch) = epochs.journal.get(number).filter(|_| waveform != 0.0 || envelope != 0.0) {
                found.push((self.prepare(voice, number, epoch, tract), waveform, envelope));
                waveform_total += waveform;
                envelope_total += envelope;
                if self.kept[number as usize % KEPT_PERIODS].predicted_from.is_none() {
                    self.coming = number + 1..number + 1 + (pulse.stride.ceil() as i64).min(MOST_SOURCES as i64 / 2);
                }
            }
        }
        let weighted = |(slot, waveform, envelope): (usize, f32, f32)| WeightedPeriod {
            period: &self.kept[slot],
            waveform: waveform / waveform_total,
            envelope: envelope / envelope_total,
        };
        found.into_iter().map(weighted).collect()
    }

    /// Prepares a period that will soon be needed. Call it in a tick with no pulse, to spread the work evenly.
    pub fn work_ahead(&mut self, voice: &[Ring], epochs: &Epochs, tract: f64) {
        let next = epochs.journal.get(self.coming.start).filter(|_| !self.coming.is_empty());
        let heard = (voice[0].end() - REACH as i64) as f64;
        if let Some(epoch) = next.filter(|epoch| epoch.position + f64::from(epoch.period) < heard) {
            self.prepare(voice, self.coming.start, epoch, tract);
            self.coming.start = if epoch.last { self.coming.end } else { self.coming.start + 1 };
        }
    }

    /// Makes the period about epoch `number` unless it is kept and up to date, and gives its slot.
    fn prepare(&mut self, voice: &[Ring], number: i64, epoch: &Epoch, tract: f64) -> usize {
        let slot = number as usize % KEPT_PERIODS;
        let period = &mut self.kept[slot];
        let (heard, length) = (voice[0].end() as f64, f64::from(epoch.period));
        if (period.epoch, period.voice_channels) != (Some(number), voice.len())
            || (period.tract / tract - 1.0).abs() > TRACT_TOLERANCE_SHARE
            || period.predicted_from.is_some_and(|then| heard - then > REFRESH_PERIODS * length)
        {
            period.epoch = Some(number);
            period.tract = tract;
            period.length = epoch.period * tract as f32;
            period.voice_channels = voice.len();
            period.predicted_from = (heard < epoch.position + (1.0 - REFRESH_PERIODS) * length).then_some(heard);
            for (channel, signal) in voice.iter().enumerate() {
                self.resample(slot, channel, signal, epoch);
                self.add_air(slot, channel, signal, epoch);
            }
            self.measure(slot);
            let before = Some(&self.kept[(slot + KEPT_PERIODS - 1) % KEPT_PERIODS])
                .filter(|before| before.epoch == Some(number - 1));
            self.kept[slot].noise_frequency =
                before.map_or(NYQUIST, |before| self.kept[slot].noise_after(before, self.rate));
        }
        slot
    }

    /// Reads one channel of the period in `slot`. What has not arrived yet is predicted: taken from one period earlier.
    fn resample(&mut self, slot: usize, channel: usize, signal: &Ring, epoch: &Epoch) {
        let period = &mut self.kept[slot];
        let (side, speed, samples) = (period.length as usize, period.tract.recip(), &mut period.channels[channel]);
        samples.resize(2 * side + 1, 0.0);
        let latest = (signal.end() - REACH as i64) as f64;
        let start = epoch.position.min(latest) - side as f64 * speed;
        let known = (((latest - start) / speed) as usize + 1).min(samples.len());
        self.resampler.read(signal, start, speed, &mut samples[..known]);
        if known < samples.len() {
            let fade = ((PREDICTION_FADE_SECONDS * self.rate) as usize).min(known);
            let predicted = &mut self.scratch[..samples.len() - known + fade];
            let from = start + (known - fade) as f64 * speed - f64::from(epoch.period);
            self.resampler.read(signal, from, speed, predicted);
            for (index, (sample, predicted)) in (1..).zip(samples[known - fade..].iter_mut().zip(&*predicted)) {
                *sample = predicted + (*sample - predicted) * self.cosine.fall(index as f32 / (fade + 1) as f32);
            }
        }
    }

    /// Adds the source's own top band to one channel of the period in `slot`, where the tract calls for that.
    fn add_air(&mut self, slot: usize, channel: usize, signal: &Ring, epoch: &Epoch) {
        let period = &mut self.kept[slot];
        let Some(mut filter) = AirFilter::new(self.rate, period.tract) else { return };
        let half = epoch.period.min(period.length);
        let (side, samples) = (half as usize, &mut period.channels[channel]);
        let (air, window) = (&mut self.scratch[..2 * side + 1], &mut self.window[..2 * side + 1]);
        let latest = (signal.end() - (REACH + side) as i64) as f64;
        let mark = epoch.position
            - ((epoch.position - latest) / f64::from(epoch.period)).ceil().max(0.0) * f64::from(epoch.period);
        self.resampler.read(signal, mark - side as f64, 1.0, air);
        self.cosine.fill_symmetric(window, half);
        multiply(air, window);
        filter.process(air);
        let skipped = samples.len() / 2 - side;
        add_scaled(&mut samples[skipped..], air, 1.0);
    }

    /// Measures the powers, the envelope and the harmonics of the period in `slot`.
    fn measure(&mut self, slot: usize) {
        let period = &mut self.kept[slot];
        let window = &mut self.window[..period.channels[0].len()];
        self.cosine.fill_symmetric(window, period.length);
        let size =
            Transforms::size_for(((PADDED_HALVES * f64::from(period.length)) as usize + 2).max(8 * self.divisor));
        period.envelope.clear();
        period.envelope.resize(harmonic_count(period.length, self.divisor), TINY);
        period.power = 0.0;
        period.top_power = 0.0;
        for (samples, own_power) in period.channels[..period.voice_channels].iter().zip(&mut period.channel_powers) {
            let padded = &mut self.scratch[..size];
            let power =
                self.spectrum.analyse(&mut self.transforms, samples, window, samples.len() / 2, padded) / period.length;
            if power >= CHANNEL_LEAD_POWER_RATIO * period.power {
                let count = harmonic_count(period.length, self.divisor.div_ceil(2));
                period.harmonics.clear();
                period.harmonics.extend(self.spectrum.harmonics(period.length).take(count));
            }
            *own_power = power;
            period.power += power;
            period.top_power += self.spectrum.top_energy(self.divisor) / period.length;
            self.spectrum.add_harmonics(period.length, &mut period.envelope);
        }
        map(&mut period.envelope, |power| (power * period.length).ln());
    }
}
