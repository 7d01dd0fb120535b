//! Follows the first four formants of voiced sound.
//!
//! Linear prediction of the spectrum's lower part gives six resonances. Each formant takes the one that is sharp, near
//! its usual place and near where it just was, in order; a formant with none stays where it is.

use std::f64::consts::PI;
use std::ops::Range;

use arrayvec::ArrayVec;

use crate::dsp::cosine::CosineTable;
use crate::dsp::fft::{Complex, Transforms};
use crate::dsp::prediction::levinson_durbin;
use crate::dsp::ring::Ring;
use crate::dsp::roots::roots;
use crate::dsp::share::share_of;
use crate::dsp::vector::multiply;

/// How many formants are tracked: the three that can be moved, and one that holds the spectrum above them in place.
pub const FORMANTS: usize = 4;
const MOVABLE_FORMANTS: usize = 3;
/// The time from one measurement to the next, in frames of the analysis.
pub const STEP_FRAMES: i64 = 2;
/// The order of the prediction: two poles for each resonance.
const ORDER: usize = 12;
const WINDOW_SECONDS: f64 = 0.032;
/// The top of the modelled band in a low voice.
const CEILING_HZ: f32 = 5300.0;
/// The ratio by which a high voice's band and usual formants lie higher, as its speaker's tract is likely shorter.
const HIGH_VOICE_RATIO: f32 = 1.16;
/// The pitches over which a voice goes from low to high.
const LOW_TO_HIGH_VOICE_HZ: Range<f32> = 120.0..240.0;
/// The modelled band ends by this share of the sample rate.
const MOST_CEILING_SHARE: f32 = 0.48;
/// A resonance above this share of the modelled band is no formant.
const HIGHEST_RESONANCE_SHARE: f32 = 0.97;
/// For each formant, where it lies in a low voice.
const USUAL: [Usual; FORMANTS] = [
    Usual { hertz: 500.0, spread_octaves: 0.7 },
    Usual { hertz: 1500.0, spread_octaves: 0.55 },
    Usual { hertz: 2550.0, spread_octaves: 0.25 },
    Usual { hertz: 3600.0, spread_octaves: 0.2 },
];
/// The bandwidth that adds 1 to a resonance's cost.
const WIDE_HZ: f32 = 300.0;
/// The cost of a formant without a resonance.
const MISSING_COST: f32 = 5.0;
/// The cost of passing over a resonance that is perfectly sharp. A wider one costs less.
const MOST_UNUSED_COST: f32 = 3.0;
/// Each formant tries this many of the lowest resonances that are still free.
const TRIED_RESONANCES: usize = 3;
/// A move of this size since the last measurement costs 1.
const UNIT_MOVE_OCTAVES: f32 = 0.15;
/// No move costs more, so that a formant that was lost can be found again.
const MOST_MOVE_COST: f32 = 1.5;
/// The weight of each new measurement in the smoothed formants. More is quicker, and chirps.
const PACE: f32 = 0.45;
/// The most that a formant moves in one measurement.
const MOST_STEP_OCTAVES: f32 = 0.1;
/// The narrowest bandwidth that is believed. Prediction makes a formant on a harmonic too sharp.
const NARROWEST_HZ: f32 = 70.0;
/// The widest bandwidth that is believed, which a formant without a resonance gets too.
const WIDEST_HZ: f32 = 400.0;
/// A lower resonance is no formant.
const LOWEST_HZ: f32 = 170.0;
/// The least ratio of a formant's frequency to that of the formant below.
const NEAREST_RATIO: f32 = 1.06;

/// A formant's usual frequency, and its standard deviation.
struct Usual {
    hertz: f32,
    spread_octaves: f32,
}

#[derive(Clone, Copy)]
struct Resonance {
    hertz: f32,
    width: f32,
}

/// For each formant, the resonance that it takes.
type Choice = [Option<Resonance>; FORMANTS];

/// Where the formants are.
#[derive(Clone, Copy)]
pub struct Formants {
    /// The formants' frequencies, ascending.
    pub hertz: [f32; FORMANTS],
    /// The formants' bandwidths, in hertz.
    pub widths: [f32; FORMANTS],
    /// The share of the lower three formants that were found lately.
    pub confidence: f32,
}

/// Follows the formants through one window of sound every 8 ms or so.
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
    /// A tracker for sound at this sample `rate`.
    pub fn new(rate: f64) -> Self {
        let mut window = vec![0.0; (WINDOW_SECONDS * rate) as usize / 2 * 2 - 1];
        let (size, half) = (Transforms::size_for(window.len()), (window.len() / 2 + 1) as f32);
        CosineTable::new().fill_symmetric(&mut window, half);
        let (padded, bins, powers) = (vec![0.0; size], vec![Complex::ZERO; size / 2 + 1], vec![0.0; size / 2 + 1]);
        Self { rate: rate as f32, transforms: Transforms::new(size), window, padded, bins, powers, latest: None }
    }

    /// Forgets the formants. Call it where the voice stops.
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
        let size = 1.0 + (HIGH_VOICE_RATIO - 1.0) * share_of(pitch_hertz, LOW_TO_HIGH_VOICE_HZ);
        let resonances = self.resonances(channels, (size * CEILING_HZ).min(MOST_CEILING_SHARE * self.rate));
        let (_, choice) = self.choose(&resonances, 0, size);
        let found = choice[..MOVABLE_FORMANTS].iter().flatten().count() as f32 / MOVABLE_FORMANTS as f32;

        let mut hertz: [f32; FORMANTS] = std::array::from_fn(|number| {
            match (choice[number].map(|resonance| resonance.hertz), self.latest.map(|latest| latest.hertz[number])) {
                (Some(new), Some(old)) => {
                    old * (PACE * (new / old).log2()).clamp(-MOST_STEP_OCTAVES, MOST_STEP_OCTAVES).exp2()
                }
                (new, old) => new.or(old).unwrap_or(size * USUAL[number].hertz),
            }
        });
        (1..FORMANTS).for_each(|number| hertz[number] = hertz[number].max(NEAREST_RATIO * hertz[number - 1]));
        let confidence = self.latest.map_or(found, |latest| latest.confidence + PACE * (found - latest.confidence));
        let widths = std::array::from_fn(|number| {
            let new = choice[number].map_or(WIDEST_HZ, |resonance| resonance.width.clamp(NARROWEST_HZ, WIDEST_HZ));
            self.latest.map_or(new, |latest| latest.widths[number] + PACE * (new - latest.widths[number]))
        });
        *self.latest.insert(Formants { hertz, widths, confidence })
    }

    /// The resonances of `channels` below `ceiling_hertz`, ascending.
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
        // The autocorrelation of the modelled band alone is the cosine transform of its powers.
        let (mut correlation, top) = ([0.0; ORDER + 1], powers.len() as f64 - 0.5);
        for (bin, power) in (1..).zip(&powers[1..]) {
            // The spectrum is raised by 6 dB an octave, which undoes the source's slope.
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
            .filter(|resonance| (LOWEST_HZ..HIGHEST_RESONANCE_SHARE * ceiling_hertz).contains(&resonance.hertz))
            .collect();
        resonances.sort_unstable_by(|one, other| one.hertz.total_cmp(&other.hertz));
        resonances
    }

    /// The cost of the cheapest way to give the formants from `number` up their `resonances`, and that way. `size` is
    /// the ratio by which this voice's formants are expected above the usual ones.
    fn choose(&self, resonances: &[Resonance], number: usize, size: f32) -> (f32, Choice) {
        if number == FORMANTS {
            return (0.0, [None; FORMANTS]);
        }
        let (rest, choice) = self.choose(resonances, number + 1, size);
        let (mut best, mut passed) = ((MISSING_COST + rest, choice), 0.0);
        for (index, &Resonance { hertz, width }) in resonances.iter().enumerate().take(TRIED_RESONANCES) {
            let usual = &USUAL[number];
            let moved =
                self.latest.map_or(0.0, |latest| (hertz / latest.hertz[number]).log2().abs() / UNIT_MOVE_OCTAVES);
            let own = 0.5 * ((hertz / (size * usual.hertz)).log2() / usual.spread_octaves).powi(2)
                + (width / WIDE_HZ).max((width / WIDE_HZ).powi(2))
                + moved.min(MOST_MOVE_COST);
            if passed + own < best.0 {
                let (rest, mut choice) = self.choose(&resonances[index + 1..], number + 1, size);
                choice[number] = Some(resonances[index]);
                best = if passed + own + rest < best.0 { (passed + own + rest, choice) } else { best };
            }
            passed += MOST_UNUSED_COST * (1.0 - 0.5 * width / WIDE_HZ).max(0.0);
        }
        best
    }
}
