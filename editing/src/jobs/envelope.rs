//! Imai and Abe's true envelope: smooth the log spectrum, lift it wherever a peak still stands out, and repeat.

use realfft::{FftError, RealFftPlanner};

/// The envelope is given at this many equal steps above 0 Hz, up to half the sample rate.
pub const BANDS: usize = 128;
/// The iteration ends when no peak is further above the envelope.
const TOLERANCE_DB: f64 = 1.0;
const MOST_ITERATIONS: usize = 60;
/// The spectrum's floor, −200 dB, which keeps its logarithm finite.
const SILENT_AMPLITUDE: f64 = 1e-10;

/// The envelope through the harmonics' peaks in the spectrum of `windowed`: [`BANDS`] + 1 levels in decibels, from 0
/// Hz.
pub fn true_envelope(
    planner: &mut RealFftPlanner<f64>,
    windowed: &[f64],
    period_samples: f64,
) -> Result<Vec<f64>, FftError> {
    // Harmonics sample the envelope, and cannot show detail beyond half a period of quefrency.
    let order = (period_samples / 2.0) as usize;
    let size = (4 * order).next_power_of_two().max(2 * BANDS);
    let mut padded = windowed.to_vec();
    padded.resize((2 * windowed.len()).next_power_of_two().max(size), 0.0);
    let fine = planner.plan_fft_forward(padded.len());
    let mut spectrum = fine.make_output_vec();
    fine.process(&mut padded, &mut spectrum)?;

    // Only peaks matter, so the iteration can run on the maxima of a few bins each.
    let pool = padded.len() / size;
    let peak_db = |bin: usize| {
        let near = &spectrum[(bin * pool).saturating_sub(pool / 2)..=(bin * pool + pool / 2).min(spectrum.len() - 1)];
        10.0 * near.iter().map(|value| value.norm_sqr()).fold(SILENT_AMPLITUDE * SILENT_AMPLITUDE, f64::max).log10()
    };
    let peaks: Vec<f64> = (0..=size / 2).map(peak_db).collect();

    let (forward, inverse) = (planner.plan_fft_forward(size), planner.plan_fft_inverse(size));
    let (mut envelope, mut cepstrum) = (forward.make_output_vec(), inverse.make_output_vec());
    envelope.iter_mut().for_each(|level| level.re = f64::NEG_INFINITY);
    for _ in 0..MOST_ITERATIONS {
        envelope.iter_mut().zip(&peaks).for_each(|(level, peak)| *level = (level.re.max(*peak) / size as f64).into());
        inverse.process(&mut envelope, &mut cepstrum)?;
        cepstrum[order + 1..size - order].fill(0.0);
        forward.process(&mut cepstrum, &mut envelope)?;
        if envelope.iter().zip(&peaks).all(|(level, peak)| peak - level.re < TOLERANCE_DB) {
            break;
        }
    }
    Ok(envelope.iter().step_by(size / 2 / BANDS).map(|level| level.re).collect())
}
