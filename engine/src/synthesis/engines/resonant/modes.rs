//! Fits a short stretch as a sum of damped exponentials.
//!
//! Predicted backward in time, a true decay grows, so its root lies outside the unit circle while the spare roots stay
//! inside. The prediction is the smallest that fits, and the amplitudes are found by least squares.

use arrayvec::ArrayVec;
use nalgebra::{SMatrix, SVector};
use num_complex::Complex64;

use crate::dsp::roots::roots;
use crate::dsp::vector::LANES;

/// The order of the prediction: two poles for each mode.
pub const ORDER: usize = 14;
/// What lies below this share of the power is noise, and is not predicted.
const NOISE_FLOOR_POWER_RATIO: f64 = 3e-7;
/// A root inside the unit circle but outside this radius is a true decay that the noise has moved.
const LEAST_ROOT_RADIUS: f64 = 0.97;
/// The regularisation that keeps near-equal modes from cancelling each other with huge amplitudes.
const RIDGE: f64 = 1e-3;
/// A root that is this near the real axis is on it.
const REAL_AXIS_DISTANCE: f64 = 1e-5;

type Matrix = SMatrix<f64, ORDER, ORDER>;
type Vector = SVector<f64, ORDER>;

/// One damped exponential: the real part of `amplitude × poleⁿ`.
#[derive(Clone, Copy)]
pub struct Mode {
    pub pole: Complex64,
    pub amplitude: Complex64,
}

pub type Modes = ArrayVec<Mode, ORDER>;

/// The modes of `samples`, with no pole's radius above `largest_radius`.
pub fn fit(samples: &[f32], largest_radius: f64) -> Option<Modes> {
    let (mut normal, mut target) = (Matrix::zeros(), Vector::zeros());
    for window in samples.array_windows::<{ ORDER + 1 }>() {
        let later = Vector::from_fn(|tap, _| window[tap + 1].into());
        normal.ger(1.0, &later, &later, 1.0);
        target.axpy(-f64::from(window[0]), &later, 1.0);
    }
    let scale = Some(normal.trace()).filter(|trace| *trace > 1e-20)?;
    let taps = (normal / scale + Matrix::identity() * NOISE_FLOOR_POWER_RATIO).cholesky()?.solve(&(target / scale));

    let roots = roots::<ORDER>(&taps.into())?;
    let mut modes: Modes =
        (roots.iter().filter(|root| root.im > -REAL_AXIS_DISTANCE && root.norm() > LEAST_ROOT_RADIUS))
            .map(|root| Mode {
                pole: Complex64::from_polar(root.norm().recip().min(largest_radius), root.arg().abs()),
                amplitude: Complex64::ZERO,
            })
            .collect();
    fit_amplitudes(samples, &mut modes)?;
    Some(modes)
}

/// Sets the amplitudes with which the poles of `modes` best fit `samples`.
pub fn fit_amplitudes(samples: &[f32], modes: &mut Modes) -> Option<()> {
    // A pole in the upper half-plane stands for a pair, and has two unknowns.
    let parts: ArrayVec<(usize, Complex64), ORDER> = (modes.iter().enumerate())
        .flat_map(|(index, mode)| {
            [(index, Complex64::ONE), (index, Complex64::I)]
                .into_iter()
                .take(1 + usize::from(mode.pole.im > REAL_AXIS_DISTANCE))
        })
        .take(ORDER)
        .collect();
    let mut states: ArrayVec<Complex64, ORDER> = parts.iter().map(|(_, unit)| *unit).collect();
    let (mut normal, mut target) = (Matrix::identity() * RIDGE, Vector::zeros());
    for &sample in samples {
        let basis = Vector::from_fn(|part, _| states.get(part).map_or(0.0, |state| state.re));
        normal.ger(1.0, &basis, &basis, 1.0);
        target.axpy(sample.into(), &basis, 1.0);
        states.iter_mut().zip(&parts).for_each(|(state, (index, _))| *state *= modes[*index].pole);
    }
    let weights = normal.cholesky()?.solve(&target);
    modes.iter_mut().for_each(|mode| mode.amplitude = Complex64::ZERO);
    parts.iter().zip(&weights).for_each(|((index, unit), weight)| modes[*index].amplitude += unit * weight);
    Some(())
}

/// Fills `output` with the model from sample `start` on, at `step` samples apart, decaying `ring` times as slowly.
pub fn play(modes: &[Mode], start: f64, step: f64, ring: f64, output: &mut [f32]) {
    output.fill(0.0);
    for mode in modes {
        let exponent = Complex64::new(mode.pole.norm().ln() / ring, mode.pole.arg());
        let (first, turn) = (mode.amplitude * (exponent * start).exp(), (exponent * step).exp());
        let mut states = [first; LANES];
        (1..LANES).for_each(|lane| states[lane] = states[lane - 1] * turn);
        let stride = turn.powi(LANES as i32);
        for group in output.chunks_mut(LANES) {
            group.iter_mut().zip(&states).for_each(|(sample, state)| *sample += state.re.clamp(-1e9, 1e9) as f32);
            states = states.map(|state| state * stride);
            if states[0].norm_sqr() < 1e-30 {
                break;
            }
        }
    }
}
