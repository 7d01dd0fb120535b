//! A spectral envelope: the power spectrum, averaged over the spacing of the harmonics so that they vanish.

use std::f32::consts::TAU;
use std::sync::{Arc, LazyLock};

use realfft::{RealFftPlanner, RealToComplex};

pub const WINDOW_SAMPLES: usize = 2048;
/// How many frequencies an envelope is measured at.
pub const POINTS: usize = 120;
pub const HIGHEST_HERTZ: f32 = 6000.0;
/// The least half width of the average. Narrower would show more of the formants, and more noise.
const LEAST_WIDTH_HERTZ: f32 = 150.0;
/// The power of silence, −120 dB, which keeps the logarithm finite.
const SILENCE_POWER: f32 = 1e-12;

static TRANSFORM: LazyLock<Arc<dyn RealToComplex<f32>>> =
    LazyLock::new(|| RealFftPlanner::new().plan_fft_forward(WINDOW_SAMPLES));

/// The envelope of `samples`, in decibels at even steps from 0 to [`HIGHEST_HERTZ`].
pub fn envelope(samples: impl Iterator<Item = f32>, sample_rate: f32, pitch_hertz: f32) -> [f32; POINTS] {
    let (mut frame, mut bins) = (TRANSFORM.make_input_vec(), TRANSFORM.make_output_vec());
    for (index, (slot, sample)) in frame.iter_mut().zip(samples).enumerate() {
        *slot = sample * (1.0 - (TAU * index as f32 / WINDOW_SAMPLES as f32).cos()) / WINDOW_SAMPLES as f32;
    }
    TRANSFORM.process(&mut frame, &mut bins).expect("the plan made both buffers");
    let bin_hertz = sample_rate / WINDOW_SAMPLES as f32;
    let width_hertz = pitch_hertz.max(LEAST_WIDTH_HERTZ);
    std::array::from_fn(|point| {
        let centre = HIGHEST_HERTZ * point as f32 / (POINTS - 1) as f32;
        let near = ((centre - width_hertz) / bin_hertz) as usize..=((centre + width_hertz) / bin_hertz) as usize;
        let weight = |bin: usize| (1.0 - (bin as f32 * bin_hertz - centre).abs() / width_hertz).max(0.0);
        let power: f32 = near.filter_map(|bin| Some(weight(bin) * bins.get(bin)?.norm_sqr())).sum();
        10.0 * (power * LEAST_WIDTH_HERTZ / width_hertz).max(SILENCE_POWER).log10()
    })
}

#[test]
fn the_envelope_peaks_at_the_formant_and_hides_the_harmonics() {
    let ring = |frame: usize| {
        let seconds = (frame % 240) as f32 / 48_000.0;
        (-900.0 * seconds).exp() * (TAU * 2000.0 * seconds).sin()
    };
    let levels = envelope((0..WINDOW_SAMPLES).map(ring), 48_000.0, 200.0);
    let peak = (0..POINTS).max_by(|&one, &other| levels[one].total_cmp(&levels[other])).unwrap();
    assert!((HIGHEST_HERTZ * peak as f32 / POINTS as f32 - 2000.0).abs() < 60.0);
    assert!(levels[peak..].windows(2).all(|pair| pair[1] < pair[0] + 0.2));
}
