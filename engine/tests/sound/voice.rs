//! Synthetic voices, whose pitch, closures and formants are known.

use std::f64::consts::{PI, TAU};

use crate::{RATE, samples};

/// The centres and bandwidths of an /a/, in hertz.
pub const FORMANTS: [(f64, f64); 4] = [(730.0, 80.0), (1150.0, 100.0), (2440.0, 140.0), (3400.0, 220.0)];
/// A close vowel, whose power lies in one or two harmonics.
pub const CLOSE: [(f64, f64); 3] = [(310.0, 70.0), (2700.0, 170.0), (3300.0, 190.0)];

/// Band-limited impulses that follow `hertz_at`, through the formants; and the times of the impulses.
pub fn vowel_with_closures(rate: f64, seconds: f64, hertz_at: impl Fn(f64) -> f64) -> (Vec<f32>, Vec<f64>) {
    through(&FORMANTS, rate, seconds, hertz_at)
}

pub fn vowel_of(formants: &[(f64, f64)], hertz: f64, seconds: f64) -> Vec<f32> {
    through(formants, RATE, seconds, |_| hertz).0
}

fn through(formants: &[(f64, f64)], rate: f64, seconds: f64, hertz_at: impl Fn(f64) -> f64) -> (Vec<f32>, Vec<f64>) {
    let (mut turns, mut closures) = (0.5_f64, Vec::new());
    let harmonics = (6000_f64.min(0.4 * rate) / hertz_at(0.0)).floor();
    let mut sound: Vec<f64> = (0..(seconds * rate).round() as usize)
        .map(|index| {
            let (time, angle) = (index as f64 / rate, TAU * turns);
            let step = hertz_at(time) / rate;
            if turns + step >= 1.0 {
                closures.push(time + (1.0 - turns) / step / rate);
            }
            turns = (turns + step).fract();
            let half_sine = (angle / 2.0).sin();
            if half_sine.abs() < 1e-9 { harmonics } else { ((harmonics + 0.5) * angle).sin() / (2.0 * half_sine) - 0.5 }
        })
        .collect();
    for (centre, width) in formants.iter().copied().chain([(0.0, 600.0)]).filter(|(centre, _)| *centre < 0.45 * rate) {
        resonate(&mut sound, centre / rate, width / rate);
    }
    let peak = sound[sound.len() / 4..].iter().fold(0.0, |peak: f64, sample| peak.max(sample.abs()));
    (sound.iter().map(|sample| (0.4 * sample / peak) as f32).collect(), closures)
}

/// At a `centre` of zero, a single pole: the slope of the glottal source.
fn resonate(sound: &mut [f64], centre: f64, width: f64) {
    let radius = (-PI * width).exp();
    let back = if centre == 0.0 { [radius, 0.0] } else { [2.0 * radius * (TAU * centre).cos(), -radius * radius] };
    let mut past = [0.0; 2];
    for sample in sound {
        *sample += back[0] * past[0] + back[1] * past[1];
        past = [*sample, past[0]];
    }
}

pub fn contour(seconds: f64, hertz_at: impl Fn(f64) -> f64) -> Vec<f32> {
    vowel_with_closures(RATE, seconds, hertz_at).0
}

pub fn vowel(hertz: f64, seconds: f64) -> Vec<f32> {
    contour(seconds, |_| hertz)
}

pub fn silence(seconds: f64) -> Vec<f32> {
    vec![0.0; samples(seconds)]
}

pub fn noise(rms: f32, seconds: f64) -> Vec<f32> {
    let mut random = fastrand::Rng::with_seed(7);
    (0..samples(seconds)).map(|_| rms * 2.0 * (random.f32() + random.f32() + random.f32() - 1.5)).collect()
}

/// Noise through one resonance.
pub fn hiss(centre_hz: f64, width_hz: f64, rms: f32, seconds: f64) -> Vec<f32> {
    let mut sound: Vec<f64> = noise(1.0, seconds).into_iter().map(f64::from).collect();
    resonate(&mut sound, centre_hz / RATE, width_hz / RATE);
    let sound: Vec<f32> = sound.array_windows().map(|[one, next]| (next - one) as f32).chain([0.0]).collect();
    scaled(&sound, rms / crate::measure::rms(&sound))
}

pub fn scaled(sound: &[f32], gain: f32) -> Vec<f32> {
    sound.iter().map(|sample| sample * gain).collect()
}

pub fn added(one: &[f32], other: &[f32]) -> Vec<f32> {
    one.iter().zip(other).map(|(one, other)| one + other).collect()
}

/// `sound` with its ends faded over 15 ms.
pub fn syllable(sound: &[f32]) -> Vec<f32> {
    let edge = |index: usize| (index.min(sound.len() - 1 - index) as f64 / (0.015 * RATE)).min(1.0);
    sound.iter().enumerate().map(|(index, sample)| sample * (0.5 - 0.5 * (PI * edge(index)).cos()) as f32).collect()
}

/// `count` syllables of 200 ms, each followed by a stop's closure of 80 ms.
pub fn phrase(count: usize) -> Vec<f32> {
    [syllable(&vowel(140.0, 0.2)), silence(0.08)].concat().repeat(count)
}

/// `sound` with an echo that dies by 60 dB in `decay_seconds`, and is `below_db` weaker.
pub fn in_a_room(sound: &[f32], decay_seconds: f64, below_db: f64) -> Vec<f32> {
    let mut random = fastrand::Rng::with_seed(3);
    let reflection = |_| {
        let delay = 0.003 + 0.7 * decay_seconds * random.f64();
        (samples(delay), (random.f64() - 0.5) * 10_f64.powf(-3.0 * delay / decay_seconds))
    };
    let reflections: Vec<_> = (0..200).map(reflection).collect();
    let unit = 10_f64.powf(-below_db / 20.0) / reflections.iter().map(|(_, size)| size * size).sum::<f64>().sqrt();
    let mut heard = sound.to_vec();
    for (delay, size) in reflections {
        heard.iter_mut().skip(delay).zip(sound).for_each(|(heard, sample)| *heard += (unit * size) as f32 * sample);
    }
    heard
}

/// Steady tones, each with `harmonics` that fall by 6 dB an octave.
pub fn tones(hertz: &[f64], harmonics: u32, rms: f32, seconds: f64) -> Vec<f32> {
    let partials = || hertz.iter().flat_map(|hertz| (1..=harmonics).map(move |number| (hertz, f64::from(number))));
    let sample =
        |time: f64| partials().map(|(hertz, number)| (TAU * hertz * number * time).sin() / number).sum::<f64>();
    let sound: Vec<f32> = (0..samples(seconds)).map(|index| sample(index as f64 / RATE) as f32).collect();
    scaled(&sound, rms / crate::measure::rms(&sound))
}

/// Pulses whose times stray by up to `jitter` of a period, and their sizes by five times that.
pub fn creak(hertz: f64, jitter: f64, seconds: f64) -> Vec<f32> {
    let (mut random, mut sound) = (fastrand::Rng::with_seed(5), vec![0.0; samples(seconds)]);
    for number in 1..(hertz * seconds) as u32 {
        let mut stray = || jitter * (2.0 * random.f64() - 1.0);
        let place = samples((f64::from(number) + stray()) / hertz);
        sound[place] = 1.0 + 5.0 * stray();
    }
    let mut sound: Vec<f64> = sound.array_windows().map(|[one, next]| next - one).chain([0.0]).collect();
    for (centre, width) in FORMANTS.into_iter().chain([(0.0, 600.0), (0.0, 100.0)]) {
        resonate(&mut sound, centre / RATE, width / RATE);
    }
    let peak = sound.iter().fold(0.0, |peak: f64, sample| peak.max(sample.abs()));
    sound.iter().map(|sample| (0.4 * sample / peak) as f32).collect()
}

/// Noise through the formants.
pub fn whisper(seconds: f64) -> Vec<f32> {
    let mut sound: Vec<f64> = noise(1.0, seconds).array_windows().map(|[one, next]| f64::from(next - one)).collect();
    FORMANTS.iter().for_each(|(centre, width)| resonate(&mut sound, centre / RATE, 2.0 * width / RATE));
    let sound: Vec<f32> = sound.iter().map(|&sample| sample as f32).chain([0.0]).collect();
    scaled(&sound, 0.05 / crate::measure::rms(&sound))
}
