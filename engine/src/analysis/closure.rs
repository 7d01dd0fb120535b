//! Finds the glottal closure within one period, from the phase slope of the linear-prediction residual.
//!
//! The residual's group delay, averaged over frequency with its power as the weight, equals the centre of gravity of
//! its energy in the window. A closure is where that delay passes through zero as the window slides, so it is found in
//! the time domain, whatever the polarity.
//!
//! The search is weighted by a *prior*: the phase that this voice's fundamental has had at its clear closures.

use super::bands::Band;
use super::range::longest_period;
use crate::dsp::cosine::CosineTable;
use crate::dsp::fft::Complex;
use crate::dsp::prediction::{self, HIGHEST_ORDER};
use crate::dsp::vector::{TINY, multiply, sum};

/// The window of the prediction filter's fit. The fit is renewed after half that time.
const FIT_SECONDS: f64 = 0.024;
/// The prediction has one pole for each kilohertz of the band's rate, and this many more.
const SPARE_POLES: usize = 2;
/// How much the prior's place for the closure is favoured. It decides in nasals and voice bars, whose residual is
/// noise.
const PRIOR_STRENGTH: f32 = 2.2;
/// Added to the prior's weight, so that a prior with little evidence counts for little.
const PRIOR_WEIGHT_FLOOR: f32 = 0.02;
/// Half the sliding window, as a share of the period.
const PULSE_REACH_PERIODS: f32 = 0.04;
/// How fast the prior is learnt, for each unit of the residual's peakiness.
const PRIOR_PACE: f32 = 0.008;
/// The most of the prior that one period can replace, so that a single click does not overturn it.
const MOST_PRIOR_PACE: f32 = 0.2;
/// Bands below −37 dB are not whitened, because they hold little but noise.
const NOISE_FLOOR_POWER_RATIO: f32 = 2e-4;

pub struct Closure {
    /// The distance from the given mark to the closure, in input samples. It is at most half a period.
    pub offset: f64,
    /// How clear the closure is: 0 for a residual without a pulse, 1 for a lone impulse.
    pub strength: f32,
}

pub struct ClosureFinder {
    window: Vec<f32>,
    filter: Vec<f32>,
    /// The sample of the band about which `filter` was fitted.
    fitted_at: Option<i64>,
    buffer: Vec<f32>,
    /// Cumulative sums of the residual's energy.
    running: Vec<f32>,
    phasors: Vec<Complex>,
    /// The phase that this voice's fundamental has had at its clear closures, and the weight of that evidence.
    prior: Complex,
    prior_weight: f32,
}

impl ClosureFinder {
    pub fn new(band: &Band) -> Self {
        let mut window = vec![0.0; band.samples(FIT_SECONDS) | 1];
        let half = window.len() as f32 / 2.0;
        CosineTable::new().fill_symmetric(&mut window, half);
        let order = ((band.rate / 1000.0) as usize + SPARE_POLES).min(HIGHEST_ORDER);
        let buffer = vec![0.0; window.len() + 3 * longest_period(band.rate) + 8];
        Self {
            window,
            filter: vec![0.0; order + 1],
            fitted_at: None,
            phasors: Vec::with_capacity(buffer.len()),
            prior: Complex::ZERO,
            prior_weight: 0.0,
            running: buffer.clone(),
            buffer,
        }
    }

    pub fn reset(&mut self) {
        self.fitted_at = None;
        self.prior = Complex::ZERO;
        self.prior_weight = 0.0;
    }

    /// The closure in the `period` about `mark`, both in input samples. Reads half a period past `mark`.
    pub fn find(&mut self, band: &Band, mark: f64, period: f64) -> Closure {
        let (mark, period) = (mark / band.step as f64, period / band.step as f64);
        let length = (period.round() as usize).max(2);
        let start = ((mark - 0.5 * period).round() as i64).min(band.signal.end() - length as i64);
        self.fit(band, mark as i64);
        let order = self.filter.len() - 1;
        let energies = &mut self.buffer[..length];
        prediction::residual(band.signal.span(start - order as i64, length + order), &self.filter, energies);
        energies.iter_mut().for_each(|sample| *sample *= *sample);

        let (fundamental, prior) = (fundamental(band.signal.span(start, length), &mut self.phasors), self.prior);
        let expected =
            (fundamental * prior.conj()).conj() * (PRIOR_STRENGTH / (self.prior_weight + PRIOR_WEIGHT_FLOOR));
        // The prior is learnt from the residual as it is, or a wrong one would confirm itself.
        let (unit, mut peak) = ((sum(energies) + TINY).recip(), Complex::ZERO);
        for (energy, phasor) in energies.iter_mut().zip(&self.phasors) {
            peak += phasor.conj() * (*energy * unit).powi(2);
            *energy *= (1.0 + 0.25 * (expected * phasor).re).max(0.0).powi(4);
        }

        // The period is read as a circle, so that a closure at its edge is seen whole.
        let reach = ((PULSE_REACH_PERIODS * length as f32) as usize).max(1);
        let circle = || energies[length - reach..].iter().chain(&*energies).chain(&energies[..reach]);
        let mut total = 0.0;
        self.running[0] = 0.0;
        for (running, energy) in self.running[1..].iter_mut().zip(circle()) {
            total += energy;
            *running = total;
        }
        let within = |centre: usize| self.running[centre + 2 * reach + 1] - self.running[centre];
        let densest = (0..length).fold(0, |best, centre| if within(centre) > within(best) { centre } else { best });
        let whole = self.running[length] + TINY;
        // The closure is the centre of gravity within the densest window.
        let (mut moment, mut mass) = (0.0, TINY);
        for (index, energy) in circle().skip(densest).take(2 * reach + 1).enumerate() {
            let weight = (energy / whole).powi(2);
            moment += weight * (index as f32 - reach as f32);
            mass += weight;
        }
        let offset = (start + densest as i64) as f64 + f64::from(moment / mass) - mark;
        // The share of the energy that the window would hold if the residual were even.
        let chance = ((2 * reach + 1) as f32 / length as f32).min(0.99);
        let strength = ((within(densest) / whole - chance) / (1.0 - chance)).clamp(0.0, 1.0);
        let pace = (PRIOR_PACE * peak.norm() * length as f32).min(MOST_PRIOR_PACE);
        self.prior += (fundamental * peak / (peak.norm() + TINY) - self.prior) * pace;
        self.prior_weight += (1.0 - self.prior_weight) * pace;
        Closure { offset: (offset - period * (offset / period).round()) * band.step as f64, strength }
    }

    /// Fits the prediction filter about the band's sample `centre`, unless the last fit is near enough.
    fn fit(&mut self, band: &Band, centre: i64) {
        let length = self.window.len();
        if self.fitted_at.is_some_and(|fitted_at| (centre - fitted_at).abs() < length as i64 / 2) {
            return;
        }
        let windowed = &mut self.buffer[..length];
        windowed.copy_from_slice(band.signal.span_or_newest(centre - length as i64 / 2, length));
        multiply(windowed, &self.window);
        prediction::fit(windowed, NOISE_FLOOR_POWER_RATIO, &mut self.filter);
        self.fitted_at = Some(centre);
    }
}

/// The phase of the fundamental at the start of one period, as a unit vector. `phasors` gets one turn, clockwise.
fn fundamental(period: &[f32], phasors: &mut Vec<Complex>) -> Complex {
    let turn = Complex::cis(-std::f32::consts::TAU / period.len() as f32);
    phasors.clear();
    phasors.extend(std::iter::successors(Some(Complex::ONE), |phasor| Some(phasor * turn)).take(period.len()));
    let sum: Complex = period.iter().zip(&*phasors).map(|(sample, phasor)| phasor * sample).sum();
    sum / (sum.norm() + TINY)
}
