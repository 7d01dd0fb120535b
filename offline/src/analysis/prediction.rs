//! Linear prediction by the autocorrelation method, and its cepstrum.
//!
//! It is worked in double precision, as high orders on audio with an empty top octave are ill-conditioned.

use epiglot_engine::internal::levinson_durbin;

/// The power of silence, −200 dB, which keeps logarithms finite.
const SILENCE_POWER: f64 = 1e-20;
/// White noise that is added 90 dB under the signal, which keeps the filter stable.
const NOISE_FLOOR_POWER_RATIO: f64 = 1e-9;

/// The gain, then a₁… of the all-pole model gain / (1 + a₁z⁻¹ + …).
pub fn predict(windowed: &[f64], order: usize) -> Vec<f64> {
    let correlation = |lag: usize| windowed.iter().skip(lag).zip(windowed).map(|(one, other)| one * other).sum();
    let correlations: Vec<f64> = (0..=order).map(correlation).collect();
    let mut filter = vec![0.0; order + 1];
    let error = levinson_durbin(
        correlations[0] * (1.0 + NOISE_FLOOR_POWER_RATIO) + SILENCE_POWER,
        |lag| correlations[lag],
        &mut filter,
    );
    filter[0] = error.sqrt();
    filter
}

/// The cepstrum c₀… of a `model` from [`predict`], such that its log magnitude at the angle ω is the sum of cₙ cos(nω).
pub fn cepstrum(model: &[f64]) -> Vec<f64> {
    let mut cepstrum = vec![model[0].ln()];
    for index in 1..model.len() {
        let carried: f64 = (1..index).map(|lower| lower as f64 * cepstrum[lower] * model[index - lower]).sum();
        cepstrum.push(-model[index] - carried / index as f64);
    }
    cepstrum
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_pole_is_recovered_with_its_cepstrum() {
        let response: Vec<f64> = (0..400).map(|index| 2.0 * 0.8_f64.powi(index)).collect();
        let model = predict(&response, 3);
        let wanted = [2.0, -0.8, 0.0, 0.0, 2.0_f64.ln(), 0.8, 0.64 / 2.0, 0.512 / 3.0];
        for (found, wanted) in model.iter().chain(&cepstrum(&model)).zip(wanted) {
            assert!((found - wanted).abs() < 1e-6, "{found} for {wanted}");
        }
    }
}
