//! The periods that one moment might have: the peaks of a normalised autocorrelation.
//!
//! Each lag is measured over a window that grows with it, so a high voice is followed quickly and a low one surely.

use super::bands::Band;
use super::{HIGHEST_HZ, LOWEST_HZ};
use crate::dsp::kernels::{Comparison, compare};
use crate::dsp::vector::{LANES, TINY, map, multiply};

pub const MOST_CANDIDATES: usize = 6;
/// A weaker peak never wins against "unvoiced".
const WEAKEST: f32 = 0.2;
/// A short period must still repeat after about this long.
const RINGING_SECONDS: f32 = 0.005;
/// The window at lag zero. Longer resists noise and misses onsets.
const WINDOW_SECONDS: f64 = 0.005;
/// How it grows with the lag.
const WINDOW_PERIODS: f32 = 0.5;
/// Differences of clarity below this mean nothing.
const BLUR: f32 = 0.02;
/// A slight favour for each octave above about 180 Hz.
const OCTAVE_MERIT: f32 = 0.02;
/// What a candidate loses when a shorter one repeats as well.
const MULTIPLE_COST: f32 = 0.2;

#[derive(Clone, Copy, Default)]
pub struct Candidate {
    /// In input samples.
    pub period: f32,
    /// The base-2 logarithm of the frequency in hertz.
    pub octave: f32,
    /// 1 for a perfect repeat.
    pub clarity: f32,
    /// The clarity, less what speaks against this period within the frame.
    pub merit: f32,
}

pub struct Correlator {
    /// For each lag.
    comparisons: Vec<Comparison>,
    scales: Vec<f32>,
    clarity: Vec<f32>,
    /// The energy up to each sample.
    running: Vec<f64>,
    shortest_lag: usize,
    /// Samples that are read before and after a frame's centre.
    behind: usize,
    ahead: usize,
    found: Vec<Candidate>,
}

impl Correlator {
    pub fn new(band: &Band) -> Self {
        let lags = (band.rate / LOWEST_HZ).ceil() as usize + 2;
        let window = |lag: usize| {
            let samples = band.samples(WINDOW_SECONDS) + (WINDOW_PERIODS * lag as f32) as usize;
            samples.next_multiple_of(LANES)
        };
        let span = window(lags - 1) + lags;
        Self {
            comparisons: (0..lags).map(|lag| Comparison { early: 0, late: 0, length: window(lag) }).collect(),
            scales: vec![0.0; lags],
            clarity: vec![0.0; lags],
            running: vec![0.0; span + 1],
            shortest_lag: ((band.rate / HIGHEST_HZ) as usize).max(2),
            behind: span,
            ahead: 0,
            found: Vec::with_capacity(lags),
        }
    }

    /// A window that would reach more than `samples` past the centre is moved back.
    pub fn limit_ahead(&mut self, samples: usize) {
        let span = self.behind + self.ahead;
        self.ahead = samples.min(span / 2);
        self.behind = span - self.ahead;
        for (lag, comparison) in self.comparisons.iter_mut().enumerate() {
            comparison.late = (self.behind + (comparison.length + lag) / 2).min(span) - comparison.length;
            comparison.early = comparison.late - lag;
        }
    }

    pub fn ahead(&self) -> usize {
        self.ahead
    }

    /// The best candidates at sample `centre` of the band.
    pub fn process(&mut self, band: &Band, centre: i64) -> &[Candidate] {
        self.found.clear();
        if self.correlate(band.signal.span(centre - self.behind as i64, self.behind + self.ahead)) {
            self.find_peaks(band);
        }
        self.found.sort_unstable_by(|one, other| other.merit.total_cmp(&one.merit));
        &self.found[..self.found.len().min(MOST_CANDIDATES)]
    }

    /// False in digital silence.
    fn correlate(&mut self, samples: &[f32]) -> bool {
        let mut total = 0.0;
        for (running, &sample) in self.running[1..].iter_mut().zip(samples) {
            total += f64::from(sample * sample);
            *running = total;
        }
        if total < f64::from(TINY) {
            return false;
        }
        compare(samples, &self.comparisons, &mut self.clarity);
        let unit = total.recip();
        for (scale, comparison) in self.scales.iter_mut().zip(&self.comparisons) {
            let share = |start: usize| (self.running[start + comparison.length] - self.running[start]) * unit;
            *scale = (share(comparison.early) * share(comparison.late)) as f32;
        }
        map(&mut self.scales, |product| unit as f32 / (product.sqrt() + 1e-6));
        multiply(&mut self.clarity, &self.scales);
        true
    }

    /// A formant that rings in a whisper or in creak repeats too, but has died away a few milliseconds later.
    fn lasting(&self, band: &Band, lag: f32) -> f32 {
        let repeats = (RINGING_SECONDS * band.rate as f32 / lag).round();
        match self.clarity.get((lag * repeats).round() as usize - usize::from(repeats > 0.0)..) {
            Some(&[before, peak, after, ..]) if repeats > 1.0 => {
                (if peak > WEAKEST && 2.0 * peak > before + after { cosine_peak(before, peak, after).1 } else { peak })
                    .min(1.0)
            }
            _ => 1.0,
        }
    }

    fn find_peaks(&mut self, band: &Band) {
        let (mut sum, mut best_shorter) = (1.0, 0.0_f32);
        for (lag, &[before, peak, after]) in (2..).zip(self.clarity[1..].array_windows()) {
            sum += before;
            if lag < self.shortest_lag || peak < WEAKEST || peak <= before || peak < after {
                continue;
            }
            let (offset, height) = cosine_peak(before, peak, after);
            // Rumble lifts every short lag alike; a true period stands out from the mean of those before it.
            let pedestal = (sum / lag as f32).clamp(0.0, 0.95);
            let lag = lag as f32 + offset;
            let clarity = (height.min(self.lasting(band, lag)) - pedestal) / (1.0 - pedestal);
            let octave = (band.rate as f32 / lag).log2();
            // Whatever repeats after one period also repeats after two.
            let explained = (1.0 - clarity + BLUR) / (1.0 - best_shorter + BLUR);
            let merit =
                clarity + OCTAVE_MERIT * (octave - 7.5) - MULTIPLE_COST * explained.min(1.0).powi(2) * best_shorter;
            best_shorter = best_shorter.max(clarity);
            self.found.push(Candidate { period: lag * band.step as f32, octave, clarity, merit });
        }
    }
}

/// The place and height of the cosine through three values. A parabola would underrate the narrow peaks of a soprano.
fn cosine_peak(before: f32, peak: f32, after: f32) -> (f32, f32) {
    let cosine = ((before + after) / (2.0 * peak)).clamp(-0.9, 0.999_99);
    let quadrature = (after - before) / (2.0 * (1.0 - cosine * cosine).sqrt());
    (((quadrature / peak).atan() / cosine.acos()).clamp(-0.5, 0.5), (peak * peak + quadrature * quadrature).sqrt())
}
