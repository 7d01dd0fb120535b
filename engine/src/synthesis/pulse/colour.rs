//! Moves single formants, and adds tone, effort and breath, in any engine's finished pulse. The loudness stays.
//!
//! A formant moves by a filter that is the warped envelope over the envelope, at the levels that a tract with those
//! formants would have. Breath is the pulse itself, excited by a period of noise in place of one impulse: so it has the
//! formants of the moment, and swells with each pulse.

use std::f32::consts::TAU;
use std::ops::Range;

use fastrand::Rng;

use super::minimum_phase::MinimumPhase;
use super::request::PulseRequest;
use super::spectrum::{Spectrum, band_divisor, harmonic_count, longest_transform};
use crate::Setup;
use crate::dsp::decibels::LOG_POWER_PER_DB;
use crate::dsp::fft::{Complex, Transforms};
use crate::dsp::share::share_of;
use crate::dsp::vector::TINY;
use crate::prosody::timbre::{Timbre, effort_db};

/// The source's harmonics over which the warp of the envelope sets in. Lower ones show too little of the envelope, so
/// there the tract's model alone is used.
const RESOLVED_HARMONICS: Range<f32> = 1.5..3.5;
/// The most that a moved formant raises or lowers a harmonic. A valley that is raised more is heard as noise.
const MOST_WARP_DB: f32 = 24.0;
/// The corner of a shelf above which power counts more toward the loudness.
const PRESENCE_HZ: f32 = 1700.0;
/// The weight that the shelf adds: half way to a loudness meter's weighting.
const PRESENCE_EXTRA_WEIGHT: f32 = 0.6;
/// The change of the fundamental at full Effort: a pressed voice has a weaker one.
const FUNDAMENTAL_DB: f32 = -4.0;
/// About where noise and harmonics are equal at 38 % Breathiness.
const BREATH_CROSSOVER_HZ: f32 = 1600.0;
/// The noise's share falls toward low frequencies, and levels off below this one.
const BREATH_SHELF_HZ: f32 = 400.0;
/// How deeply a little breath swells with the pulses. A full whisper does not swell.
const SWELL_DEPTH: f32 = 0.8;
/// How long after the mark the breath is strongest.
const SWELL_PEAK_PERIODS: f32 = 0.85;
/// The cutoff of the noise's high-pass: a whisper has nothing lower.
const WHISPER_HZ: f32 = 450.0;
/// The most by which noise is raised to stand for a voice that was all fundamental.
const MOST_NOISE_POWER_RATIO: f32 = 100.0;
const SEED: u64 = 4;

pub struct Colour {
    rate: f32,
    divisor: usize,
    filter: MinimumPhase,
    random: Rng,
    /// The loudness-weighted power at each harmonic of the formants' band, and last that of all above.
    powers: Vec<f32>,
    gains: Vec<f32>,
    noise: Vec<f32>,
    noise_bins: Vec<Complex>,
    /// For each bin: the gains of the harmonics and the noise.
    shares: Vec<[f32; 2]>,
}

fn loudness_weight(hertz: f32) -> f32 {
    1.0 + PRESENCE_EXTRA_WEIGHT * hertz * hertz / (hertz * hertz + PRESENCE_HZ * PRESENCE_HZ)
}

/// The share of the power at this frequency that turns to noise.
fn noise_share(breathiness: f32, hertz: f32) -> f32 {
    let noise =
        breathiness * (hertz * hertz + BREATH_SHELF_HZ * BREATH_SHELF_HZ) / (BREATH_CROSSOVER_HZ * BREATH_CROSSOVER_HZ);
    noise / (noise + (1.0 - breathiness).powi(2))
}

impl Colour {
    pub fn new(setup: &Setup) -> Self {
        let longest = longest_transform(setup);
        Self {
            rate: setup.rate as f32,
            divisor: band_divisor(setup),
            filter: MinimumPhase::new(setup),
            random: Rng::with_seed(SEED),
            powers: Vec::with_capacity(longest / 2),
            gains: Vec::with_capacity(longest / 2),
            noise: vec![0.0; longest],
            noise_bins: vec![Complex::ZERO; longest / 2 + 1],
            shares: Vec::with_capacity(longest / 2 + 1),
        }
    }

    pub fn reset(&mut self) {
        self.random.seed(SEED);
    }

    pub fn process(
        &mut self,
        transforms: &mut Transforms,
        request: &PulseRequest,
        timbre: &Timbre,
        spectra: &mut [Spectrum],
    ) {
        let is_filtered = timbre.warp.is_some() || timbre.tone.is_some() || timbre.effort != 0.0;
        if !is_filtered && timbre.breathiness == 0.0 {
            return;
        }
        let grid = (request.pulse.period as f32).min(spectra[0].longest_period());
        self.measure(spectra, grid);
        if is_filtered {
            self.design(request, timbre, grid);
            self.filter.design(transforms, spectra[0].size, grid, &self.gains);
            spectra.iter_mut().for_each(|spectrum| self.filter.apply(spectrum));
        }
        if timbre.breathiness > 0.0 {
            self.add_breath(transforms, spectra, timbre.breathiness, grid, request.pulse.period as f32);
        }
    }

    /// Fills `powers` from `spectra`, at the harmonics of a period of `grid` samples.
    fn measure(&mut self, spectra: &[Spectrum], grid: f32) {
        self.powers.clear();
        self.powers.resize(harmonic_count(grid, self.divisor), 0.0);
        spectra.iter().for_each(|spectrum| spectrum.add_harmonics(grid, &mut self.powers));
        self.powers.push(spectra.iter().map(|spectrum| spectrum.top_energy(self.divisor)).sum::<f32>() / grid);
        (1..)
            .zip(&mut self.powers)
            .for_each(|(number, power)| *power *= loudness_weight(number as f32 * self.rate / grid));
    }

    /// Fills `gains` with logarithms of amplitude, and applies them to `powers`.
    fn design(&mut self, request: &PulseRequest, timbre: &Timbre, grid: f32) {
        let source_rate = self.rate * request.tract as f32;
        let source_period = request.mean(|weighted| weighted.period.length);
        // An engine may leave its periods as they were, and warp them for Tract itself.
        let envelope = |hertz: f32| {
            request.mean(|weighted| weighted.period.envelope_at(hertz / self.rate / weighted.period.tract as f32))
        };
        self.gains.clear();
        self.gains.extend((1..=self.powers.len()).map(|number| {
            let (hertz, harmonic) =
                (number as f32 / grid * source_rate, number as f32 * request.pulse.period as f32 / grid);
            let moved = timbre.warp.map_or(0.0, |warp| {
                let share = share_of(number as f32 / grid * source_period, RESOLVED_HARMONICS);
                let origin = hertz + share * (warp.origin(hertz) - hertz);
                envelope(origin) - envelope(hertz) + warp.lift(origin, hertz, source_rate / source_period)
            });
            let effort = timbre.effort * (effort_db(hertz) + FUNDAMENTAL_DB * (2.0 - harmonic).max(0.0));
            let tone =
                timbre.tone.as_ref().map_or(0.0, |tone| tone.gain_db(harmonic, hertz, source_rate / source_period));
            moved.clamp(-MOST_WARP_DB * LOG_POWER_PER_DB, MOST_WARP_DB * LOG_POWER_PER_DB)
                + (effort + tone) * LOG_POWER_PER_DB
        }));
        let before: f32 = self.powers.iter().sum();
        self.powers.iter_mut().zip(&self.gains).for_each(|(power, gain)| *power *= gain.exp());
        let level = (before + TINY) / (self.powers.iter().sum::<f32>() + TINY);
        self.powers.iter_mut().for_each(|power| *power *= level);
        self.gains.iter_mut().for_each(|gain| *gain = 0.5 * (*gain + level.ln()));
    }

    /// Turns a share of each bin into noise, for a Breathiness of `amount`, from 0 to 1.
    fn add_breath(
        &mut self,
        transforms: &mut Transforms,
        spectra: &mut [Spectrum],
        amount: f32,
        grid: f32,
        period: f32,
    ) {
        let (size, mut energy) = (spectra[0].size, TINY);
        self.shares.clear();
        self.shares.extend((0..=size / 2).map(|bin| {
            let hertz = bin as f32 * self.rate / size as f32;
            let (share, passed) = (noise_share(amount, hertz), 1.0 - 1.0 / (1.0 + (hertz / WHISPER_HZ).powi(4)));
            let power: f32 = spectra.iter().map(|spectrum| spectrum.bins[bin].norm_sqr()).sum();
            energy += share * passed * power * loudness_weight(hertz) / size as f32;
            [(1.0 - share).max(0.0).sqrt(), (share * passed).sqrt()]
        }));
        let taken = (1..)
            .zip(&self.powers)
            .map(|(number, power)| power * noise_share(amount, number as f32 * self.rate / grid));
        let gain = (taken.sum::<f32>() * grid / energy).min(MOST_NOISE_POWER_RATIO).sqrt();

        // Before `gain`, the period of noise has the energy of one impulse. Uniform noise has a variance of 1/12.
        let (length, swell) = ((period.round() as usize).clamp(1, size / 2), SWELL_DEPTH * (1.0 - amount * amount));
        let scale = gain * (12.0 / length as f32 / (1.0 + 0.5 * swell * swell)).sqrt();
        self.noise[length..size].fill(0.0);
        for (index, sample) in self.noise[..length].iter_mut().enumerate() {
            let turn = TAU * (index as f32 / length as f32 - SWELL_PEAK_PERIODS);
            *sample = scale * (self.random.f32() - 0.5) * (1.0 + swell * turn.cos());
        }
        transforms.forward(&mut self.noise[..size], &mut self.noise_bins);
        for spectrum in spectra {
            for ((bin, noise), [voiced, breathed]) in spectrum.bins.iter_mut().zip(&self.noise_bins).zip(&self.shares) {
                *bin *= noise * breathed + voiced;
            }
        }
    }
}
