//! Follows the first four formants of voiced sound.
//!
//! Linear prediction of the spectrum's lower part gives six resonances. Each formant takes the one that is sharp, near
//! its usual place and near where it just was, in order; a formant with none stays where it is.

use std::f64::consts::PI;

use arrayvec::ArrayVec;

use crate::dsp::cosine::CosineTable;
use crate::dsp::fft::{Complex, Transforms};
use crate::dsp::prediction::levinson_durbin;
use crate::dsp::ring::Ring;
use crate::dsp::roots::roots;
use crate::dsp::share::share_of;
use crate::dsp::vector::multiply;

/// The three that can be moved, and the one that holds the spectrum above them in place.
pub const FORMANTS: usize = 4;
/// From one measurement to the next, in frames of the analysis.
pub const STEP_FRAMES: i64 = 2;
const ORDER: usize = 12;
const WINDOW_SECONDS: f64 = 0.032;
/// The band that is modelled, for a low voice. A high one's is wider, as its speaker's tract is likely shorter.
const CEILING_HZ: f32 = 5300.0;
const SIZES: [(f32, f32); 2] = [(120.0, 1.0), (240.0, 1.16)];
/// Each formant's usual place in a low voice, and how many octaves it strays.
const USUAL: [(f32, f32); FORMANTS] = [(500.0, 0.7), (1500.0, 0.55), (2550.0, 0.25), (3600.0, 0.2)];
/// A resonance this wide costs as much as one that is a usual distance from its place.
const WIDE_HZ: f32 = 300.0;
/// The cost of a formant without a resonance, and the most of a resonance without a formant.
const MISSING: f32 = 5.0;
const UNUSED: f32 = 3.0;
/// A move of this many octaves costs 1, and no move costs more than the second.
const MOVING: [f32; 2] = [0.15, 1.5];
/// The share of the way to a new measurement that is gone, and the most in octaves. More is quicker, and chirps.
const PACE: [f32; 2] = [0.45, 0.1];
/// The bandwidths that are believed. Prediction makes a formant on a harmonic too sharp.
const WIDTHS_HZ: [f32; 2] = [70.0, 400.0];
const LOWEST_HZ: f32 = 170.0;
const NEAREST_RATIO: f32 = 1.06;

#[derive(Clone, Copy)]
struct Resonance {
    hertz: f32,
    width: f32,
}

type Choice = [Option<Resonance>; FORMANTS];

/// Where the formants are.
#[derive(Clone, Copy)]
pub struct Formants {
    /// Ascending.
    pub hertz: [f32; FORMANTS],
    /// Their bandwidths.
    pub widths: [f32; FORMANTS],
    /// The share of the lower three that were found lately.
    pub confidence: f32,
}

/// Takes one window of sound every 8 ms or so.
pub struct FormantTracker {
    rate: f32,
    transforms: Transforms,
    window: Vec<f32>,
    padded: Vec<f32>,
    bins: Vec<Complex>,
    powers: Vec<f32>,
    latest: Option<Formants>,
}

impl FormantTracker {
    /// For sound at this sample `rate`.
    pub fn new(rate: f64) -> Self {
        let mut window = vec![0.0; (WINDOW_SECONDS * rate) as usize / 2 * 2 - 1];
        let (size, half) = (Transforms::size_for(window.len()), (window.len() / 2 + 1) as f32);
        CosineTable::new().fill_symmetric(&mut window, half);
        let (padded, bins, powers) = (vec![0.0; size], vec![Complex::ZERO; size / 2 + 1], vec![0.0; size / 2 + 1]);
        Self { rate: rate as f32, transforms: Transforms::new(size), window, padded, bins, powers, latest: None }
    }

    /// The voice has stopped.
    pub fn reset(&mut self) {
        self.latest = None;
    }

    /// The length of the sound that [`next`](Self::next) takes.
    pub fn window_samples(&self) -> usize {
        self.window.len()
    }

    /// Measures `voice` about `position`, or as near to that as it has been heard.
    pub(crate) fn next_at(&mut self, voice: &[Ring], position: f64, pitch_hertz: f32) -> Formants {
        let length = self.window.len();
        let start = position as i64 - length as i64 / 2;
        self.next(voice.iter().map(|channel| channel.span_or_newest(start, length)), pitch_hertz)
    }

    /// Measures one window of each channel.
    pub fn next<'a>(&mut self, channels: impl Iterator<Item = &'a [f32]>, pitch_hertz: f32) -> Formants {
        let [(low, small), (high, large)] = SIZES;
        let size = small + (large - small) * share_of(pitch_hertz, low..high);
        let resonances = self.resonances(channels, (size * CEILING_HZ).min(0.48 * self.rate));
        let (_, choice) = self.choose(&resonances, 0, size);
        let found = choice[..3].iter().flatten().count() as f32 / 3.0;

        let mut hertz: [f32; FORMANTS] = std::array::from_fn(|number| {
            match (choice[number].map(|resonance| resonance.hertz), self.latest.map(|latest| latest.hertz[number])) {
                (Some(new), Some(old)) => old * (PACE[0] * (new / old).log2()).clamp(-PACE[1], PACE[1]).exp2(),
                (new, old) => new.or(old).unwrap_or(size * USUAL[number].0),
            }
        });
        (1..FORMANTS).for_each(|number| hertz[number] = hertz[number].max(NEAREST_RATIO * hertz[number - 1]));
        let confidence = self.latest.map_or(found, |latest| latest.confidence + PACE[0] * (found - latest.confidence));
        let widths = std::array::from_fn(|number| {
            let new =
                choice[number].map_or(WIDTHS_HZ[1], |resonance| resonance.width.clamp(WIDTHS_HZ[0], WIDTHS_HZ[1]));
            self.latest.map_or(new, |latest| latest.widths[number] + PACE[0] * (new - latest.widths[number]))
        });
        *self.latest.insert(Formants { hertz, widths, confidence })
    }

    /// Ascending.
    fn resonances<'a>(
        &mut self,
        channels: impl Iterator<Item = &'a [f32]>,
        ceiling_hertz: f32,
    ) -> ArrayVec<Resonance, ORDER> {
        let bin_hertz = self.rate / self.padded.len() as f32;
        let powers = &mut self.powers[..(ceiling_hertz / bin_hertz) as usize + 1];
        powers.fill(0.0);
        for samples in channels {
            self.padded.fill(0.0);
            self.padded[..samples.len()].copy_from_slice(samples);
            multiply(&mut self.padded, &self.window);
            self.transforms.forward(&mut self.padded, &mut self.bins);
            powers.iter_mut().zip(&self.bins).for_each(|(power, bin)| *power += bin.norm_sqr());
        }
        let (mut correlation, top) = ([0.0; ORDER + 1], powers.len() as f64 - 0.5);
        for (bin, power) in (1..).zip(&powers[1..]) {
            // Raised by 6 dB an octave, which undoes the source's slope.
            let (angle, cosine) = (PI * f64::from(bin) / top, (PI * f64::from(bin) / top).cos());
            let (weight, mut waves) = (f64::from(*power) * (0.5 * angle).sin().powi(2), [1.0, cosine]);
            for value in &mut correlation {
                *value += weight * waves[0];
                waves = [waves[1], 2.0 * cosine * waves[1] - waves[0]];
            }
        }
        let mut taps = [0.0; ORDER + 1];
        levinson_durbin(correlation[0] * (1.0 + 1e-6) + 1e-40, |lag| correlation[lag], &mut taps);
        let (poles, scale) =
            (roots::<ORDER>(&std::array::from_fn(|tap| taps[tap + 1])), top / PI * f64::from(bin_hertz));
        let mut resonances: ArrayVec<Resonance, ORDER> = (poles.iter().flatten())
            .map(|pole| Resonance {
                hertz: (pole.arg() * scale) as f32,
                width: (-2.0 * pole.norm().ln() * scale) as f32,
            })
            .filter(|resonance| (LOWEST_HZ..0.97 * ceiling_hertz).contains(&resonance.hertz))
            .collect();
        resonances.sort_unstable_by(|one, other| one.hertz.total_cmp(&other.hertz));
        resonances
    }

    /// The cheapest way to give the formants from `number` up their `resonances`, and its cost.
    fn choose(&self, resonances: &[Resonance], number: usize, size: f32) -> (f32, Choice) {
        if number == FORMANTS {
            return (0.0, [None; FORMANTS]);
        }
        let (rest, choice) = self.choose(resonances, number + 1, size);
        let (mut best, mut passed) = ((MISSING + rest, choice), 0.0);
        for (index, &Resonance { hertz, width }) in resonances.iter().enumerate().take(3) {
            let (usual, straying) = USUAL[number];
            let moved = self.latest.map_or(0.0, |latest| (hertz / latest.hertz[number]).log2().abs() / MOVING[0]);
            let own = 0.5 * ((hertz / (size * usual)).log2() / straying).powi(2)
                + (width / WIDE_HZ).max((width / WIDE_HZ).powi(2))
                + moved.min(MOVING[1]);
            if passed + own < best.0 {
                let (rest, mut choice) = self.choose(&resonances[index + 1..], number + 1, size);
                choice[number] = Some(resonances[index]);
                best = if passed + own + rest < best.0 { (passed + own + rest, choice) } else { best };
            }
            passed += UNUSED * (1.0 - 0.5 * width / WIDE_HZ).max(0.0);
        }
        best
    }
}
