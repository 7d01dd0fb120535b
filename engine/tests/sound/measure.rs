//! Measurements that share no code with the engine.

use std::f64::consts::TAU;

use realfft::RealFftPlanner;

use crate::{RATE, samples};

pub fn rms(sound: &[f32]) -> f32 {
    (sound.iter().map(|&sample| f64::from(sample).powi(2)).sum::<f64>() / sound.len() as f64).sqrt() as f32
}

pub fn peak(sound: &[f32]) -> f32 {
    sound.iter().fold(0.0, |peak, sample| peak.max(sample.abs()))
}

pub fn db(amplitude: impl Into<f64>) -> f64 {
    20.0 * amplitude.into().max(1e-20).log10()
}

pub fn cents(hertz: f64, wanted: f64) -> f64 {
    1200.0 * (hertz / wanted).log2()
}

pub fn shifted(hertz: f64, semitones: f64) -> f64 {
    hertz * (semitones / 12.0).exp2()
}

pub fn hertz(key: f64) -> f64 {
    shifted(440.0, key - 69.0)
}

/// The difference between two sounds, against the second.
pub fn difference_db(sound: &[f32], wanted: &[f32]) -> f64 {
    assert_eq!(sound.len(), wanted.len());
    let difference: Vec<f32> = sound.iter().zip(wanted).map(|(one, other)| one - other).collect();
    db(rms(&difference) / rms(wanted))
}

/// How well `sound` repeats after `lag` samples.
pub fn likeness(sound: &[f32], lag: usize) -> f64 {
    let (early, late) = (&sound[..sound.len() - lag], &sound[lag..]);
    let product: f64 = early.iter().zip(late).map(|(one, other)| f64::from(one * other)).sum();
    product / (early.len() as f64 * f64::from(rms(early)) * f64::from(rms(late)) + 1e-30)
}

/// The pitch of a steady stretch, sought within half an octave of `near`.
pub fn pitch_at_rate(rate: f64, sound: &[f32], near: f64) -> f64 {
    let lags = (rate / near / 1.4) as usize..(rate / near * 1.4) as usize + 1;
    let (best, top) =
        lags.map(|lag| (lag, likeness(sound, lag))).max_by(|one, other| one.1.total_cmp(&other.1)).unwrap();
    assert!(top > 0.7, "no pitch near {near} Hz: the best likeness is {top}");
    let (before, after) = (likeness(sound, best - 1), likeness(sound, best + 1));
    rate / (best as f64 + 0.5 * (before - after) / (before - 2.0 * top + after))
}

/// The pitch over three periods about `seconds`.
pub fn pitch_at(sound: &[f32], seconds: f64, near: f64) -> f64 {
    pitch_at_rate(RATE, &sound[samples(seconds - 1.5 / near)..samples(seconds + 1.5 / near)], near)
}

/// Power by frequency, under a Blackman-Harris window.
pub struct Spectrum(Vec<f64>, f64);

impl Spectrum {
    pub fn of(sound: &[f32]) -> Self {
        let window = |index: usize| {
            let angle = TAU * index as f64 / sound.len() as f64;
            0.35875 - 0.48829 * angle.cos() + 0.14128 * (2.0 * angle).cos() - 0.01168 * (3.0 * angle).cos()
        };
        let mut windowed: Vec<f64> =
            sound.iter().enumerate().map(|(at, &sample)| f64::from(sample) * window(at)).collect();
        let plan = RealFftPlanner::new().plan_fft_forward(sound.len());
        let mut bins = plan.make_output_vec();
        plan.process(&mut windowed, &mut bins).unwrap();
        let scale = (sound.len() as f64).powi(-2);
        Self(bins.iter().map(|bin| bin.norm_sqr() * scale).collect(), RATE / sound.len() as f64)
    }

    fn bins(&self) -> impl Iterator<Item = (f64, f64)> {
        self.0.iter().enumerate().map(|(bin, &power)| (bin as f64 * self.1, power))
    }

    fn power_db(&self, wanted: impl Fn(f64) -> bool) -> f64 {
        db(self.bins().filter(|(hertz, _)| wanted(*hertz)).map(|(_, power)| power).sum::<f64>().sqrt())
    }

    pub fn band_db(&self, low: f64, high: f64) -> f64 {
        self.power_db(|hertz| (low..high).contains(&hertz))
    }

    /// All that is no harmonic of `fundamental`, against the whole.
    pub fn junk_db(&self, fundamental: f64) -> f64 {
        let between = |hertz: f64| (hertz - fundamental * (hertz / fundamental).round().max(1.0)).abs() > 5.0 * self.1;
        self.power_db(between) - self.power_db(|_| true)
    }

    pub fn centroid(&self, low: f64, high: f64) -> f64 {
        let band = || self.bins().filter(|(hertz, _)| (low..high).contains(hertz));
        band().map(|(hertz, power)| hertz * power).sum::<f64>() / band().map(|(_, power)| power).sum::<f64>()
    }
}

/// The highest peak near the top of the spectrum, where the synthetic voices hold nothing, against the sound's peak.
pub fn click_db(sound: &[f32]) -> f64 {
    let mut top = sound.to_vec();
    for _ in 0..10 {
        top = top.array_windows().map(|[one, next]| 0.5 * (next - one)).collect();
    }
    db(peak(&top) / peak(sound))
}

/// The start and end of each stretch of sound, in seconds.
pub fn stretches(sound: &[f32]) -> Vec<(f64, f64)> {
    let (mut found, threshold) = (Vec::<(f64, f64)>::new(), 0.1 * peak(sound));
    for time in (0..sound.len()).filter(|&at| sound[at].abs() > threshold).map(|at| at as f64 / RATE) {
        match found.last_mut() {
            Some((_, end)) if time - *end < 0.025 => *end = time,
            _ => found.push((time, time)),
        }
    }
    found
}
