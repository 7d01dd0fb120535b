//! Real transforms of every size that a pulse may need, planned beforehand.

use std::sync::Arc;

use realfft::{ComplexToReal, RealFftPlanner, RealToComplex};

pub type Complex = num_complex::Complex32;

const SMALLEST_SIZE: usize = 8;

#[derive(Clone)]
struct Plans {
    forward: Arc<dyn RealToComplex<f32>>,
    inverse: Arc<dyn ComplexToReal<f32>>,
}

/// Real FFTs whose sizes are powers of two, and three times those. Clones share their plans.
#[derive(Clone)]
pub struct Transforms {
    plans: Vec<Plans>,
    scratch: Vec<Complex>,
}

impl Transforms {
    pub fn new(longest: usize) -> Self {
        let mut planner = RealFftPlanner::new();
        let plans: Vec<_> = std::iter::successors(Some(SMALLEST_SIZE), |&size| Some(Self::size_for(size + 1)))
            .take_while(|&size| size <= Self::size_for(longest))
            .map(|size| Plans { forward: planner.plan_fft_forward(size), inverse: planner.plan_fft_inverse(size) })
            .collect();
        let scratch = plans.iter().map(|plans| plans.forward.get_scratch_len().max(plans.inverse.get_scratch_len()));
        Self { scratch: vec![Complex::ZERO; scratch.max().unwrap_or(0)], plans }
    }

    /// The smallest size that holds `length` samples.
    pub fn size_for(length: usize) -> usize {
        let power = length.max(SMALLEST_SIZE).next_power_of_two();
        if power > SMALLEST_SIZE && power / 4 * 3 >= length { power / 4 * 3 } else { power }
    }

    /// Fills the first `signal.len() / 2 + 1` bins of `spectrum`, and spoils `signal`.
    pub fn forward(&mut self, signal: &mut [f32], spectrum: &mut [Complex]) {
        let (plan, bins) = (&self.plans[Self::index(signal.len())].forward, signal.len() / 2 + 1);
        let outcome = plan.process_with_scratch(signal, &mut spectrum[..bins], &mut self.scratch);
        debug_assert!(outcome.is_ok());
    }

    /// Undoes `forward` but for a factor of `signal.len()`, and spoils `spectrum`.
    pub fn inverse(&mut self, spectrum: &mut [Complex], signal: &mut [f32]) {
        let (plan, top) = (&self.plans[Self::index(signal.len())].inverse, signal.len() / 2);
        (spectrum[0].im, spectrum[top].im) = (0.0, 0.0);
        let outcome = plan.process_with_scratch(&mut spectrum[..=top], signal, &mut self.scratch);
        debug_assert!(outcome.is_ok());
    }

    /// The place of this size's plans in `plans`.
    fn index(size: usize) -> usize {
        2 * (size / SMALLEST_SIZE).ilog2() as usize + usize::from(!size.is_power_of_two())
    }
}
