//! Finds the next pulse from the last one: the lag, near the tracker's period, at which the waveform best repeats.
//!
//! The template is the speech band about the last mark, under a window that rises over a period and falls over as much
//! of one as there is time to wait for. The best peak of its normalised cross-correlation with the band gives the lag.

use super::bands::Band;
use super::range::longest_period;
use crate::Setup;
use crate::dsp::cosine::CosineTable;
use crate::dsp::kernels::{GROUP, correlate};
use crate::dsp::vector::{LANES, TINY, dot, multiply};

/// How far the lag may be from the expected period.
const SEARCH_PERIODS: f64 = 0.12;
/// How much of the search's late side is waited for. Where the rest has not been heard, both windows are moved back.
const AWAITED_SEARCH_PERIODS: f64 = 0.04;
/// How much of the look-ahead the synthesis needs. The rest may be spent on waiting for a better match.
const BUSY_PERIODS: f64 = 2.5;
/// At least this share of a period after a mark is compared. Less is more up to date, and less exact.
const LEAST_AHEAD_PERIODS: f64 = 0.3;
/// The shortest rise of the window, so that a high voice is compared over several periods.
const SHORTEST_SECONDS: f64 = 0.002;
/// Extra lags on either side of the search, for the curve through the peak.
const MARGIN_LAGS: usize = 2;
/// Samples of the band that are kept in hand for the rounding of places and lags.
const ROUNDING_SAMPLES: usize = 3;
/// The correlation that a peak at the edge of the search loses against one in its middle.
const STRAY_COST: f32 = 0.1;
/// A match with no more correlation than this is ignored, and the expected period stands.
const UNTRUSTED_CORRELATION: f32 = 0.4;
/// A match with this much more correlation is believed in full.
const TRUST_CORRELATION_SPAN: f32 = 0.4;
/// The farthest that an interpolated peak lies from its highest sample.
const MOST_PEAK_OFFSET_LAGS: f32 = 0.6;

pub struct Matcher {
    cosine: CosineTable,
    /// The engine's look-ahead, in samples of the band.
    look_ahead: f64,
    window: Vec<f32>,
    template: Vec<f32>,
    squares: Vec<f32>,
    scores: Vec<f32>,
    energies: Vec<f32>,
}

impl Matcher {
    pub fn new(band: &Band) -> Self {
        let buffer = vec![0.0; 3 * longest_period(band.rate) + 4 * GROUP];
        let (window, template, squares) = (buffer.clone(), buffer.clone(), buffer.clone());
        Self {
            cosine: CosineTable::new(),
            look_ahead: 0.0,
            window,
            template,
            squares,
            energies: buffer.clone(),
            scores: buffer,
        }
    }

    pub fn reset(&mut self, setup: &Setup, band: &Band) {
        self.look_ahead = (setup.look_ahead_samples() / band.step) as f64;
    }

    /// How many samples of the band after a mark are compared: up to a period, as far as there is time to wait for
    /// them.
    fn ahead(&self, band: &Band, period: f64) -> f64 {
        let spare = self.look_ahead - BUSY_PERIODS * period;
        spare.clamp(LEAST_AHEAD_PERIODS * period, period).max(0.5 * SHORTEST_SECONDS * band.rate)
    }

    /// How many input samples after a mark are awaited to find the next one.
    pub fn reach(&self, band: &Band, period: f64) -> f64 {
        let step = band.step as f64;
        period * (1.0 + AWAITED_SEARCH_PERIODS)
            + (self.ahead(band, period / step) + (MARGIN_LAGS + ROUNDING_SAMPLES) as f64) * step
    }

    /// The distance to the pulse that is about one `period` from `mark`, in input samples, and the correlation there,
    /// up to 1. A negative `period` searches backward; the distance is always positive.
    pub fn find(&mut self, band: &Band, mark: f64, period: f64) -> (f64, f32) {
        let expected = period / band.step as f64;
        let (left, right) = (expected.abs().max(SHORTEST_SECONDS * band.rate), self.ahead(band, expected.abs()));
        let latest = (band.signal.end() - (MARGIN_LAGS + ROUNDING_SAMPLES) as i64) as f64
            - right
            - (1.0 + SEARCH_PERIODS) * expected.max(0.0);
        let mark = (mark / band.step as f64).min(latest);
        let length = ((left + right) as usize + 1).next_multiple_of(LANES);
        let start = (mark + right) as i64 + 1 - length as i64;
        let (window, template) = (&mut self.window[..length], &mut self.template[..length]);
        self.cosine.fill(window, (mark - start as f64) as f32, left as f32, right as f32);
        template.copy_from_slice(band.signal.span(start, length));
        multiply(template, window);
        let own_energy = dot(template, band.signal.span(start, length));

        let spread = SEARCH_PERIODS * expected.abs();
        let first_lag = (expected - spread).floor() as i64 - MARGIN_LAGS as i64;
        let lags = ((expected + spread).ceil() as i64 - first_lag) as usize + MARGIN_LAGS + 1;
        // The lags are made up to whole groups on the early side, where there is always signal.
        let padding = lags.next_multiple_of(GROUP) - lags;
        let others = band.signal.span(start + first_lag - padding as i64, length + padding + lags - 1);
        self.squares.iter_mut().zip(others).for_each(|(square, sample)| *square = sample * sample);
        correlate(template, others, &mut self.scores[..padding + lags]);
        correlate(window, &self.squares, &mut self.energies[..padding + lags]);
        let scores = &mut self.scores[padding..][..lags];
        for (score, energy) in scores.iter_mut().zip(&self.energies[padding..]) {
            *score /= own_energy.sqrt() * energy.sqrt() + TINY;
        }

        let centre = (expected - first_lag as f64) as f32;
        let merit = |lag: usize| scores[lag] - STRAY_COST * ((lag as f32 - centre) / spread as f32).powi(2);
        let peaks = (MARGIN_LAGS..lags - MARGIN_LAGS)
            .filter(|&lag| scores[lag] > scores[lag - 1] && scores[lag] >= scores[lag + 1]);
        let Some(best) = peaks.max_by(|&one, &other| merit(one).total_cmp(&merit(other))) else {
            return (period.abs(), 0.0);
        };
        let lag = (first_lag + best as i64) as f64
            + f64::from(quartic_peak(&scores[best - MARGIN_LAGS..=best + MARGIN_LAGS]));
        // A poor match says little, so the tracker's period counts for more.
        let trust = ((scores[best] - UNTRUSTED_CORRELATION) / TRUST_CORRELATION_SPAN).clamp(0.0, 1.0);
        ((expected + f64::from(trust) * (lag - expected)).abs() * band.step as f64, scores[best])
    }
}

/// Where the polynomial through five values peaks, as an offset from the middle one, by three of Newton's steps.
fn quartic_peak(values: &[f32]) -> f32 {
    let (near_slope, far_slope) = (values[3] - values[1], values[4] - values[0]);
    let (near_bend, far_bend) = (values[3] + values[1] - 2.0 * values[2], values[4] + values[0] - 2.0 * values[2]);
    let (first, second) = ((8.0 * near_slope - far_slope) / 12.0, (16.0 * near_bend - far_bend) / 12.0);
    let (third, fourth) = (0.5 * far_slope - near_slope, far_bend - 4.0 * near_bend);
    (0..3).fold(0.0, |place: f32, _| {
        let slope = first + place * (second + place * (third / 2.0 + place * fourth / 6.0));
        let bend = second + place * (third + place * fourth / 2.0);
        (place - slope / bend.min(-1e-9)).clamp(-MOST_PEAK_OFFSET_LAGS, MOST_PEAK_OFFSET_LAGS)
    })
}
