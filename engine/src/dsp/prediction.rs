//! Linear prediction by the autocorrelation method, whose filter is always stable.

use super::vector::{TINY, add_scaled, dot};

pub const HIGHEST_ORDER: usize = 32;

/// Fills `filter` with the inverse filter `1, a₁, a₂, …` of an already windowed stretch.
/// `noise_floor` is white noise, as a share of the energy, that keeps empty bands from being raised without end.
pub fn fit(windowed: &[f32], noise_floor: f32, filter: &mut [f32]) {
    let mut correlation = [0.0; HIGHEST_ORDER + 1];
    for (lag, value) in correlation.iter_mut().enumerate().take(filter.len().min(windowed.len())) {
        *value = dot(windowed, &windowed[lag..]);
    }
    correlation[0] *= 1.0 + noise_floor;
    solve(&correlation, filter);
}

/// Fills `filter` with the inverse filter of a sound whose autocorrelation is `correlation`.
pub fn solve(correlation: &[f32], filter: &mut [f32]) {
    let taps = &mut [0.0; HIGHEST_ORDER + 1][..filter.len()];
    levinson_durbin(f64::from(correlation[0] + TINY), |lag| correlation[lag].into(), taps);
    filter.iter_mut().zip(taps).for_each(|(tap, value)| *tap = *value as f32);
}

/// Fills `taps` with `1, a₁, a₂, …` from the `energy` and the correlation at each later lag. Gives the error's energy.
pub fn levinson_durbin(energy: f64, correlation: impl Fn(usize) -> f64, taps: &mut [f64]) -> f64 {
    let mut error = energy;
    taps.fill(0.0);
    taps[0] = 1.0;
    for order in 1..taps.len() {
        let missed: f64 = (0..order).map(|tap| taps[tap] * correlation(order - tap)).sum();
        let reflection = -missed / error;
        if reflection.abs() >= 1.0 {
            break;
        }
        for low in 0..=order / 2 {
            let (near, far) = (taps[low], taps[order - low]);
            (taps[low], taps[order - low]) = (near + reflection * far, far + reflection * near);
        }
        error *= 1.0 - reflection * reflection;
    }
    error
}

/// Fills `residual` with what `filter` cannot predict of `signal`, which starts `filter.len() - 1` samples earlier.
pub fn residual(signal: &[f32], filter: &[f32], residual: &mut [f32]) {
    residual.fill(0.0);
    for (skipped, &tap) in filter.iter().rev().enumerate() {
        add_scaled(residual, &signal[skipped..], tap);
    }
}
