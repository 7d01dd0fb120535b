//! Splits a period into its closed and open phases, and models the closed one, where the tract rings freely.
//!
//! One model is fitted to the period's first third and one to its last. Each is played over the whole period, and the
//! glottis is taken to open where the second starts to fit better.

use super::modes::{self, Modes, ORDER};
use crate::Setup;
use crate::dsp::sinc::low_pass;
use crate::dsp::vector::{dot, energy};
use crate::synthesis::pulse::spectrum::longest_half;

/// About the sample rate at which a period is modelled.
const MODEL_RATE_HZ: f64 = 16_000.0;
/// The decimating filter's reach, in samples of the model.
const FILTER_REACH_SAMPLES: usize = 4;
/// The decimating filter's cutoff, as a share of the model's rate.
const FILTER_CUTOFF_SHARE: f64 = 0.45;
/// How long after the mark the glottis may open.
const OPENING_PERIODS: std::ops::RangeInclusive<f64> = 0.2..=0.6;
/// The least bandwidth of a mode: no formant is narrower.
const NARROWEST_HZ: f64 = 50.0;
/// The fewest samples that a fit takes.
const FEWEST_SAMPLES: usize = 3 * ORDER / 2 + 2;
/// The model's samples after the mark that still hold the excitation, and are not fitted.
pub const SKIPPED_SAMPLES: usize = 3;
/// A model that misses more of the closed phase's energy than this is not used.
const MOST_ERROR_SHARE: f32 = 0.1;
/// Errors are compared over this many samples.
const COMPARED_SAMPLES: usize = 8;

pub struct Phases {
    /// Output samples for each of the model's.
    pub step: usize,
    largest_radius: f64,
    kernel: Vec<f32>,
    period: Vec<f32>,
    errors: [Vec<f32>; 2],
    /// The length of the latest fit's closed phase, in samples of the model.
    closed: usize,
}

impl Phases {
    pub fn new(setup: &Setup) -> Self {
        let step = ((setup.rate / MODEL_RATE_HZ).round() as usize).max(1);
        let reach = if step == 1 { 0 } else { FILTER_REACH_SAMPLES * step };
        let mut kernel = vec![0.0; 2 * reach + 1];
        low_pass(&mut kernel, reach as f64, FILTER_CUTOFF_SHARE / step as f64);
        let buffer = || vec![0.0; longest_half(setup) / step + 2];
        let largest_radius = (-std::f64::consts::PI * NARROWEST_HZ * step as f64 / setup.rate).exp();
        Self { step, largest_radius, kernel, period: buffer(), errors: [buffer(), buffer()], closed: 0 }
    }

    /// Takes the period after the middle of `pulse`. False if it is too short to fit.
    fn load(&mut self, pulse: &[f32]) -> bool {
        let (side, reach) = (pulse.len() / 2, self.kernel.len() / 2);
        self.period.clear();
        if side >= self.step * (2 * FEWEST_SAMPLES - ORDER + SKIPPED_SAMPLES) {
            let centres = (side + SKIPPED_SAMPLES * self.step..pulse.len() - reach).step_by(self.step);
            self.period.extend(centres.map(|centre| dot(&pulse[centre - reach..], &self.kernel)));
        }
        !self.period.is_empty()
    }

    /// The modes of the closed phase that follows the middle of `pulse`, or `None` if no model fits it.
    pub fn fit(&mut self, pulse: &[f32]) -> Option<Modes> {
        self.load(pulse).then_some(())?;
        let length = self.period.len();
        let third = (length / 3).max(FEWEST_SAMPLES).min(length);
        for (errors, start) in self.errors.iter_mut().zip([0, length - third]) {
            let modes = modes::fit(&self.period[start..][..third], self.largest_radius)?;
            modes::play(&modes, -(start as f64), 1.0, 1.0, &mut errors[..length]);
            errors.iter_mut().zip(&self.period).for_each(|(error, sample)| *error -= sample);
        }
        let [first, last] =
            [OPENING_PERIODS.start(), OPENING_PERIODS.end()].map(|share| (share * length as f64) as usize);
        let error = |model: usize, at: usize| energy(&self.errors[model][at..][..COMPARED_SAMPLES]);
        let opening = (first..last).find(|&at| error(0, at) > error(1, at)).unwrap_or(last);
        self.closed = opening.max(FEWEST_SAMPLES);

        let closed = &self.period[..self.closed];
        let (modes, errors) = (modes::fit(closed, self.largest_radius)?, &mut self.errors[0][..self.closed]);
        modes::play(&modes, 0.0, 1.0, 1.0, errors);
        errors.iter_mut().zip(closed).for_each(|(error, sample)| *error -= sample);
        (energy(errors) < MOST_ERROR_SHARE * energy(closed)).then_some(modes)
    }

    /// Gives `modes` the amplitudes that they have in another `pulse`.
    pub fn refit(&mut self, pulse: &[f32], modes: &mut Modes) {
        if !self.load(pulse)
            || modes::fit_amplitudes(&self.period[..self.closed.min(self.period.len())], modes).is_none()
        {
            modes.clear();
        }
    }
}
