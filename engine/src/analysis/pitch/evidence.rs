//! What the model is told of one frame: its candidates, how each has repeated lately, and the sound's level and colour.
//!
//! No value depends on the sample rate. Up to full scale only one depends on the level, and only in a sound that
//! repeats almost exactly: nothing else tells a test tone from hum. A change here needs the model trained again.

use std::ops::Range;

use arrayvec::ArrayVec;
use pulp::Arch;
use wide::f32x8;

use super::candidates::{self, MOST_CANDIDATES, Peak};
use super::correlation::Correlation;
use crate::analysis::bands::Band;
use crate::analysis::range::{HIGHEST_HZ, LOWEST_HZ};
use crate::dsp::kernels::GROUP;
use crate::dsp::share::share_of;
use crate::dsp::vector::{LANES, TINY};

pub const FRAME_FEATURES: usize = 17;
pub const CANDIDATE_FEATURES: usize = 32;
/// A formant rings in a whisper or in creak too, but has died away after one of these times.
const RINGING_SECONDS: [f32; 2] = [0.005, 0.012];
/// What the correlation of an unclear sound keeps of its past from frame to frame. A clear one keeps nothing.
const MOST_KEPT: f32 = 0.8;
/// The same for the two longer memories: about 30 ms and 200 ms.
const KEPT: [f32; 2] = [0.88, 0.98];
/// The pace at which the background's correlation is learnt in pauses.
const BACKGROUND_PACE: f32 = 0.02;
/// The usual pitch is forgotten in about two seconds.
const USUAL_KEPT: f32 = 0.998;
/// 256 Hz: the middle of the range.
const MIDDLE_OCTAVE: f32 = 8.0;
/// Over these ranges of clarity and of power, −34 to −28 dBFS, a sound comes to count as a loud, steady tone.
const TONE_CLARITY: Range<f32> = 0.97..0.99;
const TONE_POWER: Range<f32> = 4e-4..1.6e-3;

/// Powers of the speech band.
pub struct Levels {
    /// Of the newest hop, and of its difference from sample to sample at 16 kHz.
    pub power: f32,
    pub edge: f32,
    /// Over a few hops.
    pub level: f32,
    /// Of the loudest recent syllable, and of the background.
    pub peak: f32,
    pub floor: f32,
}

#[derive(Clone, Copy)]
pub struct Candidate {
    /// In input samples.
    pub period: f32,
    /// The base-2 logarithm of the frequency in hertz.
    pub octave: f32,
    /// 1 for a perfect repeat.
    pub clarity: f32,
    pub features: [f32; CANDIDATE_FEATURES],
}

#[derive(Default)]
pub struct Evidence {
    pub frame: [f32; FRAME_FEATURES],
    pub candidates: ArrayVec<Candidate, MOST_CANDIDATES>,
    /// The mean age of the frames that the candidates come from, in hops.
    pub age: f32,
}

/// A correlation's mean over time, in which loud frames count for more.
#[derive(Clone)]
struct Memory {
    likeness: Vec<f32>,
    weight: f32,
}

impl Memory {
    #[inline(always)]
    fn take(&mut self, likeness: &[f32], weight: f32, kept: f32) {
        self.weight = weight + kept * self.weight;
        self.move_toward(likeness, weight / self.weight);
    }

    #[inline(always)]
    fn move_toward(&mut self, likeness: &[f32], pace: f32) {
        // The offset keeps a long silence from ending in the denormals.
        self.likeness.iter_mut().zip(likeness).for_each(|(mean, new)| *mean += pace.max(1e-6) * (new + 1e-9 - *mean));
    }
}

#[derive(Clone, Copy, Default)]
struct Usual {
    octave: f32,
    weight: f32,
}

pub struct FeatureExtractor {
    pub evidence: Evidence,
    rate: f32,
    step: f32,
    hop: usize,
    lags: Range<usize>,
    /// Of the pitch band, and of its difference, where rumble and the fundamental count for less.
    low: Correlation,
    bright: Correlation,
    both: Vec<f32>,
    /// What the candidates come from; the two longer memories; and the background.
    memories: [Memory; 4],
    usual: Usual,
}

impl FeatureExtractor {
    pub fn new(band: &Band, hop: usize) -> Self {
        let lags = ((band.rate / HIGHEST_HZ) as usize).max(2)..(band.rate / LOWEST_HZ) as usize + 1;
        let count = (lags.end + LANES + 1).next_multiple_of(GROUP);
        Self {
            evidence: Evidence::default(),
            rate: band.rate as f32,
            step: band.step as f32,
            hop,
            lags,
            low: Correlation::new(count, hop),
            bright: Correlation::new(count, hop),
            both: vec![0.0; count],
            memories: std::array::from_fn(|_| Memory { likeness: vec![0.0; count], weight: 0.0 }),
            usual: Usual::default(),
        }
    }

    pub fn reset(&mut self) {
        self.low.reset();
        self.bright.reset();
        for memory in &mut self.memories {
            memory.likeness.fill(0.0);
            memory.weight = 0.0;
        }
        self.usual = Usual::default();
        self.evidence = Evidence::default();
    }

    /// The mean pitch of the last few seconds' loud and clear frames.
    pub fn usual_hertz(&self) -> f64 {
        self.usual.octave.exp2().into()
    }

    /// Takes the hop of `band` that ends before its sample `end`.
    pub fn process(&mut self, band: &Band, end: i64, levels: &Levels) {
        let samples = band.signal.span(end - self.hop as i64 - 1, self.hop + 1);
        self.low.process(samples[1..].iter().rev().copied());
        self.bright.process(samples.array_windows().rev().map(|[one, next]| next - one));
        Arch::new().dispatch(
            #[inline(always)]
            || self.remember(levels),
        );
        let peaks = candidates::find(&self.memories[0].likeness, self.lags.clone());
        let highest = peaks.iter().fold(0.0, |most: f32, peak| most.max(peak.height));
        self.evidence.candidates = peaks.iter().map(|peak| self.describe(peak, highest)).collect();
        self.evidence.frame = self.describe_frame(levels, highest);

        let weight = self.evidence.candidates.first().map_or(0.0, |best| best.clarity.powi(8)) * levels.level.min(1.0);
        self.usual.weight = USUAL_KEPT * self.usual.weight + weight + TINY;
        let octave = self.evidence.candidates.first().map_or(0.0, |best| best.octave);
        self.usual.octave += (octave - self.usual.octave) * weight / self.usual.weight;
    }

    #[inline(always)]
    fn remember(&mut self, levels: &Levels) {
        for ((both, low), bright) in self.both.iter_mut().zip(&self.low.correlation).zip(&self.bright.correlation) {
            *both = 0.5 * (low + bright);
        }
        let clarity = self.evidence.candidates.first().map_or(0.0, |best| best.clarity);
        // Held at full scale, so that a blast is soon forgotten.
        let power = self.low.power(2).min(1.0);
        let [present, short, long, background] = &mut self.memories;
        present.take(&self.both, power, (2.0 * (1.0 - clarity * clarity)).min(1.0) * MOST_KEPT);
        self.evidence.age = (self.evidence.age + 1.0) * (1.0 - power / present.weight);
        short.take(&self.both, power.sqrt(), KEPT[0]);
        long.take(&self.both, power, KEPT[1]);
        background.move_toward(&self.both, BACKGROUND_PACE * (2.0 * levels.floor / levels.level).min(1.0));
    }

    fn describe(&self, peak: &Peak, highest: f32) -> Candidate {
        let (lag, [present, short, long, background]) = (peak.lag, self.memories.each_ref().map(|one| &one.likeness));
        let (low, bright) = (at(&self.low.correlation, lag), at(&self.bright.correlation, lag));
        let lasting = RINGING_SECONDS.map(|seconds| at(present, lag * (seconds * self.rate / lag + 1.0).floor()));
        let unlike = |likeness: f32| 1.01 - likeness.min(1.0);
        let decay = self.low.decay[(lag + 0.5) as usize].clamp(0.05, 20.0);
        let [octave, decay, harmonic, doubts @ ..] = f32x8::from_array([
            self.rate / lag,
            decay,
            (peak.sharpness * lag / std::f32::consts::TAU).max(0.25),
            unlike(peak.height),
            unlike(low),
            unlike(bright),
            unlike(peak.best_shorter),
            unlike(at(short, lag)),
        ])
        .log2()
        .to_array();
        // Whether the sound repeats as well in a part of this period, or better in several of them, and in which band.
        let rivals = [
            at(&self.low.correlation, lag / 2.0),
            at(&self.bright.correlation, lag / 2.0),
            at(&self.low.correlation, lag * 2.0),
            at(&self.bright.correlation, lag * 2.0),
            at(present, lag * 3.0),
            at(short, lag / 3.0),
            at(long, lag / 2.0),
            at(long, lag * 2.0),
        ];
        let rivals = (0.25 * f32x8::from_array(rivals.map(unlike)).log2()).to_array();
        let from_usual = (octave - self.usual.octave).clamp(-2.5, 2.5);
        let own = [
            0.5 * (octave - MIDDLE_OCTAVE),
            from_usual,
            from_usual.abs(),
            decay,
            0.5 * harmonic,
            0.25 * doubts[0],
            0.25 * doubts[1],
            0.25 * doubts[2],
            0.25 * doubts[3],
            0.25 * doubts[4],
            peak.height,
            4.0 * (highest - peak.height),
            low,
            bright,
            peak.best_shorter,
            at(present, lag / 2.0),
            at(present, lag / 3.0),
            at(present, lag * 2.0),
            lasting[0],
            lasting[1],
            at(short, lag / 2.0),
            at(short, lag * 2.0),
            at(long, lag),
            at(background, lag),
        ];
        let features =
            std::array::from_fn(|index| own.get(index).copied().unwrap_or_else(|| rivals[index - own.len()]));
        Candidate { period: lag * self.step, octave, clarity: peak.height, features }
    }

    fn describe_frame(&self, levels: &Levels, highest: f32) -> [f32; FRAME_FEATURES] {
        let (low, bright) = (self.low.power(3), self.bright.power(3) * (self.rate / 8000.0).powi(2));
        let ratios = [
            levels.level.min(1.0) / levels.peak,
            levels.level / levels.floor,
            low / levels.level,
            (levels.power + TINY) / levels.level,
            (levels.edge + TINY) / (levels.power + TINY),
            bright / low,
            self.low.power(1) / self.low.power(6),
            self.usual.weight / levels.peak,
        ];
        let bels = f32x8::from_array(ratios.map(|ratio| ratio.clamp(1e-6, 1e5))).log10().to_array();
        let colour = [0.0005, 0.001, 0.002].map(|seconds| at(&self.low.correlation, seconds * self.rate));
        let longer = (low.min(1.0) / (self.memories[2].weight * (1.0 - KEPT[1]))).clamp(1e-4, 1e4).log10();
        [
            0.5 * bels[0],
            0.4 * bels[1],
            bels[2].max(-3.0),
            bels[3].max(-2.0),
            0.5 * bels[4],
            bels[5].max(-4.0) + 1.0,
            bels[6].max(-2.0),
            0.3 * bels[7],
            0.5 * longer,
            colour[0],
            colour[1],
            colour[2],
            highest,
            self.evidence.candidates.len() as f32 / MOST_CANDIDATES as f32,
            0.5 * (self.usual.octave - MIDDLE_OCTAVE).max(-4.0),
            bels[1].min(1.0),
            share_of(highest, TONE_CLARITY) * share_of(levels.level, TONE_POWER),
        ]
    }
}

/// `values` between its samples, on a parabola. Beyond its end there is 0.
fn at(values: &[f32], place: f32) -> f32 {
    let nearest = ((place + 0.5) as usize).max(1);
    let Some(&[before, here, after]) = values.get(nearest - 1..nearest + 2) else { return 0.0 };
    let offset = place - nearest as f32;
    here + 0.5 * offset * (after - before + offset * (after + before - 2.0 * here))
}
