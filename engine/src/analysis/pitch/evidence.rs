//! What the model is told of one frame: its candidates, how each has repeated lately, and the sound's level and colour.
//!
//! No value depends on the sample rate. Up to full scale only one depends on the level, and only in a sound that
//! repeats almost exactly: nothing else tells a test tone from hum. The bare numbers in the lists of features only
//! bring each to a size of about 1. A change here needs the model trained again.

use std::ops::Range;

use arrayvec::ArrayVec;
use pulp::Arch;
use wide::f32x8;

use super::candidates::{self, MOST_CANDIDATES, Peak};
use super::correlation::Correlation;
use super::recent_pitch::RecentPitch;
use crate::analysis::bands::Band;
use crate::analysis::range::{HIGHEST_HZ, LOWEST_HZ};
use crate::dsp::kernels::GROUP;
use crate::dsp::share::share_of;
use crate::dsp::vector::{LANES, TINY};

pub const FRAME_FEATURES: usize = 17;
pub const CANDIDATE_FEATURES: usize = 32;
/// Times after which a candidate must still repeat, with one feature for each. A formant rings in a whisper or in creak
/// too, but has died away after one of these.
const RINGING_SECONDS: [f32; 2] = [0.005, 0.012];
/// Lags at which the correlation tells the sound's colour, with one feature for each.
const COLOUR_LAG_SECONDS: [f32; 3] = [0.0005, 0.001, 0.002];
/// The share of its past that the present mean keeps from frame to frame in an unclear sound. A clear one keeps none.
const UNCLEAR_KEPT_SHARE: f32 = 0.8;
/// The shares of their past that the short mean, of about 30 ms, and the long one, of about 200 ms, keep.
const SHORT_KEPT_SHARE: f32 = 0.88;
const LONG_KEPT_SHARE: f32 = 0.98;
/// The pace at which the background's correlation is learnt while the level is near its floor.
const BACKGROUND_PACE: f32 = 0.02;
/// The middle of the pitch range, 256 Hz, as a base-2 logarithm.
const MIDDLE_OCTAVE: f32 = 8.0;
/// Over these ranges of clarity and of power, −34 to −28 dBFS, a sound comes to count as a loud, steady tone.
const TONE_CLARITY: Range<f32> = 0.97..0.99;
const TONE_POWER: Range<f32> = 4e-4..1.6e-3;

/// Powers of the speech band.
pub struct Levels {
    /// The power of the newest hop, and of its difference from sample to sample at 16 kHz.
    pub power: f32,
    pub edge: f32,
    /// The mean power of the last few hops.
    pub level: f32,
    /// The power of the loudest recent syllable, and of the background.
    pub peak: f32,
    pub floor: f32,
}

#[derive(Clone, Copy)]
pub struct Candidate {
    /// The period in input samples.
    pub period: f32,
    /// The base-2 logarithm of the frequency in hertz.
    pub octave: f32,
    /// How well the period repeats: 1 is perfectly.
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
struct MeanCorrelation {
    /// One value for each lag.
    values: Vec<f32>,
    weight: f32,
}

impl MeanCorrelation {
    #[inline(always)]
    fn add(&mut self, correlation: &[f32], weight: f32, kept: f32) {
        self.weight = weight + kept * self.weight;
        self.move_toward(correlation, weight / self.weight);
    }

    #[inline(always)]
    fn move_toward(&mut self, correlation: &[f32], pace: f32) {
        // The offset keeps a long silence from ending in the denormals.
        self.values.iter_mut().zip(correlation).for_each(|(mean, new)| *mean += pace.max(1e-6) * (new + 1e-9 - *mean));
    }
}

pub struct FeatureExtractor {
    pub evidence: Evidence,
    rate: f32,
    step: f32,
    hop: usize,
    lags: Range<usize>,
    /// The correlations of the pitch band and of its difference, where rumble and the fundamental count for less.
    low: Correlation,
    bright: Correlation,
    /// The mean of `low` and `bright` in the newest frame.
    both: Vec<f32>,
    /// Means of `both`: the present one, which the candidates come from; a short and a long one; and the background's.
    means: [MeanCorrelation; 4],
    recent_pitch: RecentPitch,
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
            means: std::array::from_fn(|_| MeanCorrelation { values: vec![0.0; count], weight: 0.0 }),
            recent_pitch: RecentPitch::default(),
        }
    }

    pub fn reset(&mut self) {
        self.low.reset();
        self.bright.reset();
        for mean in &mut self.means {
            mean.values.fill(0.0);
            mean.weight = 0.0;
        }
        self.recent_pitch = RecentPitch::default();
        self.evidence = Evidence::default();
    }

    /// The mean pitch of the last few seconds' loud and clear frames.
    pub fn usual_hertz(&self) -> f64 {
        self.recent_pitch.hertz()
    }

    /// Takes the hop of `band` that ends before its sample `end`.
    pub fn process(&mut self, band: &Band, end: i64, levels: &Levels) {
        let samples = band.signal.span(end - self.hop as i64 - 1, self.hop + 1);
        self.low.process(samples[1..].iter().rev().copied());
        self.bright.process(samples.array_windows().rev().map(|[one, next]| next - one));
        Arch::new().dispatch(
            #[inline(always)]
            || self.update_means(levels),
        );
        let [present, ..] = &self.means;
        let peaks = candidates::find(&present.values, self.lags.clone());
        let highest = peaks.iter().fold(0.0, |most: f32, peak| most.max(peak.height));
        self.evidence.candidates = peaks.iter().map(|peak| self.describe(peak, highest)).collect();
        self.evidence.frame = self.describe_frame(levels, highest);

        let (octave, clarity) = self.evidence.candidates.first().map_or((0.0, 0.0), |best| (best.octave, best.clarity));
        self.recent_pitch.add(octave, clarity, levels.level);
    }

    #[inline(always)]
    fn update_means(&mut self, levels: &Levels) {
        for ((both, low), bright) in self.both.iter_mut().zip(&self.low.correlation).zip(&self.bright.correlation) {
            *both = 0.5 * (low + bright);
        }
        let clarity = self.evidence.candidates.first().map_or(0.0, |best| best.clarity);
        // The power is held at full scale, so that a blast is soon forgotten.
        let power = self.low.power(2).min(1.0);
        let [present, short, long, background] = &mut self.means;
        present.add(&self.both, power, (2.0 * (1.0 - clarity * clarity)).min(1.0) * UNCLEAR_KEPT_SHARE);
        self.evidence.age = (self.evidence.age + 1.0) * (1.0 - power / present.weight);
        short.add(&self.both, power.sqrt(), SHORT_KEPT_SHARE);
        long.add(&self.both, power, LONG_KEPT_SHARE);
        background.move_toward(&self.both, BACKGROUND_PACE * (2.0 * levels.floor / levels.level).min(1.0));
    }

    fn describe(&self, peak: &Peak, highest: f32) -> Candidate {
        let (lag, [present, short, long, background]) = (peak.lag, self.means.each_ref().map(|mean| &mean.values));
        let (low, bright) = (at(&self.low.correlation, lag), at(&self.bright.correlation, lag));
        let lasting = RINGING_SECONDS.map(|seconds| at(present, lag * (seconds * self.rate / lag + 1.0).floor()));
        let aperiodicity = |correlation: f32| 1.01 - correlation.min(1.0);
        let decay = self.low.decay[(lag + 0.5) as usize].clamp(0.05, 20.0);
        let [octave, decay, harmonic, doubts @ ..] = f32x8::from_array([
            self.rate / lag,
            decay,
            (peak.sharpness * lag / std::f32::consts::TAU).max(0.25),
            aperiodicity(peak.height),
            aperiodicity(low),
            aperiodicity(bright),
            aperiodicity(peak.best_shorter),
            aperiodicity(at(short, lag)),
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
        let rivals = (0.25 * f32x8::from_array(rivals.map(aperiodicity)).log2()).to_array();
        let from_recent = (octave - self.recent_pitch.octave).clamp(-2.5, 2.5);
        let own = [
            0.5 * (octave - MIDDLE_OCTAVE),
            from_recent,
            from_recent.abs(),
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
            self.recent_pitch.weight / levels.peak,
        ];
        let bels = f32x8::from_array(ratios.map(|ratio| ratio.clamp(1e-6, 1e5))).log10().to_array();
        let colour = COLOUR_LAG_SECONDS.map(|seconds| at(&self.low.correlation, seconds * self.rate));
        let [_, _, long, _] = &self.means;
        let longer = (low.min(1.0) / (long.weight * (1.0 - LONG_KEPT_SHARE))).clamp(1e-4, 1e4).log10();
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
            0.5 * (self.recent_pitch.octave - MIDDLE_OCTAVE).max(-4.0),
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
