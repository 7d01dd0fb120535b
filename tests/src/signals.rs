//! A test voice, and the measures taken of it.

use std::f64::consts::TAU;

/// Frames a second in the default host.
pub const SECOND: usize = 48_000;
/// The pitch of the test vowel.
pub const VOWEL_HZ: f64 = 146.3;

/// The list of the test vowel's formants, as in "father": each one's centre and bandwidth in hertz.
const FORMANTS: [(f64, f64); 3] = [(700.0, 90.0), (1200.0, 110.0), (2600.0, 160.0)];
/// The number of equal harmonics in the test vowel's source.
const HARMONICS: i32 = 24;
/// The range of pitch that [`shift_cents`] searches.
const LOWEST_PITCH_HZ: usize = 60;
const HIGHEST_PITCH_HZ: usize = 600;
/// A sound nearly repeats at a lag where the difference has less than this share of its power.
const REPEAT_POWER_RATIO: f64 = 0.1;
/// Added to every energy, so that silence has a finite level.
const LEAST_ENERGY: f64 = 1e-30;

/// A held vowel that peaks at 0.5.
pub fn vowel(sample_rate: f64, seconds: f64) -> Vec<f32> {
    let mut phase = 0.0;
    let mut pulse = || {
        phase = (phase + TAU * VOWEL_HZ / sample_rate) % TAU;
        (1..=HARMONICS).map(|harmonic| (f64::from(harmonic) * phase).cos()).sum::<f64>()
    };
    let mut signal: Vec<f64> = (0..(seconds * sample_rate) as usize).map(|_| pulse()).collect();
    for (centre, bandwidth) in FORMANTS {
        let radius = (-TAU / 2.0 * bandwidth / sample_rate).exp();
        let feedback = 2.0 * radius * (TAU * centre / sample_rate).cos();
        let mut past = [0.0; 2];
        for sample in &mut signal {
            *sample += feedback * past[0] - radius * radius * past[1];
            past = [*sample, past[0]];
        }
    }
    let peak = signal.iter().fold(0.0, |peak, sample| sample.abs().max(peak));
    signal.iter().map(|sample| (0.5 * sample / peak) as f32).collect()
}

fn energy(samples: impl Iterator<Item = f32>) -> f64 {
    samples.map(|sample| f64::from(sample).powi(2)).sum::<f64>() + LEAST_ENERGY
}

/// The level of `signal` against that of `reference`.
pub fn level_db(signal: &[f32], reference: &[f32]) -> f64 {
    10.0 * (energy(signal.iter().copied()) / energy(reference.iter().copied())).log10()
}

/// The level of the difference between `signal` and `reference`, against that of `reference`.
pub fn error_db(signal: &[f32], reference: &[f32]) -> f64 {
    assert_eq!(signal.len(), reference.len());
    level_db(&signal.iter().zip(reference).map(|(a, b)| a - b).collect::<Vec<_>>(), reference)
}

/// The largest amplitude in `signal`.
pub fn peak(signal: &[f32]) -> f32 {
    signal.iter().fold(0.0, |peak, sample| sample.abs().max(peak))
}

/// How far a steady sound at 48 kHz is above [`VOWEL_HZ`]: the shortest lag at which it nearly repeats.
pub fn shift_cents(signal: &[f32]) -> f64 {
    const WINDOW_FRAMES: usize = SECOND / 20;
    let mismatch = |lag: usize| 10_f64.powf(error_db(&signal[lag..][..WINDOW_FRAMES], &signal[..WINDOW_FRAMES]) / 10.0);
    let curve: Vec<_> = (0..SECOND / LOWEST_PITCH_HZ).map(mismatch).collect();
    let is_dip = |lag: &usize| curve[*lag] < REPEAT_POWER_RATIO && curve[*lag] <= curve[lag - 1].min(curve[lag + 1]);
    let lag = (SECOND / HIGHEST_PITCH_HZ..curve.len() - 1).find(is_dip).expect("the sound has no pitch");
    let (before, at, after) = (curve[lag - 1], curve[lag], curve[lag + 1]);
    let period_samples = lag as f64 + 0.5 * (before - after) / (before - 2.0 * at + after);
    1200.0 * (SECOND as f64 / period_samples / VOWEL_HZ).log2()
}

/// How far a MIDI key is above [`VOWEL_HZ`].
pub fn key_cents(key: u8) -> f64 {
    100.0 * (f64::from(key) - 69.0) + 1200.0 * (440.0 / VOWEL_HZ).log2()
}

/// How far a moving pitch is above [`VOWEL_HZ`], from the two periods around `frame`. The search spans half an octave
/// to either side of `near_cents`.
pub fn cents_at(signal: &[f32], frame: usize, near_cents: f64) -> f64 {
    let near_samples = SECOND as f64 / VOWEL_HZ / (near_cents / 1200.0).exp2();
    let window = near_samples.round() as usize;
    let mismatch = |lag: usize| {
        let start = frame - (window + lag) / 2;
        let (early, late) = (&signal[start..][..window], &signal[start + lag..][..window]);
        let product: f64 = early.iter().zip(late).map(|(a, b)| f64::from(a * b)).sum();
        -product / (energy(early.iter().copied()) * energy(late.iter().copied())).sqrt()
    };
    let lag = (window * 5 / 7..window * 7 / 5).min_by(|a, b| mismatch(*a).total_cmp(&mismatch(*b))).unwrap();
    let (before, at, after) = (mismatch(lag - 1), mismatch(lag), mismatch(lag + 1));
    let period_samples = lag as f64 + 0.5 * (before - after) / (before - 2.0 * at + after);
    1200.0 * (SECOND as f64 / period_samples / VOWEL_HZ).log2()
}

/// The level of the sinusoid at this many cents above [`VOWEL_HZ`], on an arbitrary scale.
pub fn partial_db(signal: &[f32], cents: f64) -> f64 {
    let step = TAU * VOWEL_HZ * (cents / 1200.0).exp2() / SECOND as f64;
    let (mut real, mut imaginary) = (0.0, 0.0);
    for (index, sample) in signal.iter().enumerate() {
        let windowed = f64::from(*sample) * (1.0 - (TAU * index as f64 / signal.len() as f64).cos());
        real += windowed * (step * index as f64).cos();
        imaginary += windowed * (step * index as f64).sin();
    }
    20.0 * real.hypot(imaginary).log10()
}
