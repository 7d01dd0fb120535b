//! Pulses that come unevenly: jitter and shimmer, a growl in which every other pulse is weak, and fry.

use fastrand::Rng;

use crate::prosody::timbre::Timbre;

/// At full Roughness, the most by which chance changes a period, and a pulse's size.
const JITTER: f64 = 0.09;
const SHIMMER: f32 = 0.3;
/// Jitter sets in early, as a little is lost in the speaker's own.
const JITTER_POWER: f64 = 0.6;
/// The same for what every other pulse gives to the next: its time, and its power. They set in late.
const GROWL_TIME: f64 = 0.03;
const GROWL_POWER: f32 = 0.75;
/// Fry comes at about this rate, and at most at this share of the pitch.
const FRY_HZ: f64 = 52.0;
const FRY_SHARE: f64 = 0.62;
/// The most by which chance changes its periods, and its pulses' sizes.
const FRY_JITTER: f64 = 0.22;
const FRY_SHIMMER: f32 = 0.3;

/// The chances of the next pulse are drawn once, however often it is planned.
pub struct Unevenness {
    random: Rng,
    /// From −1 to 1: for its time, and for its size.
    chances: [f32; 2],
    /// 1 and −1 in turn.
    side: f32,
}

impl Unevenness {
    pub fn new(voice: usize) -> Self {
        Self { random: Rng::with_seed(voice as u64 + 5), chances: [0.0; 2], side: 1.0 }
    }

    /// A pulse has been played.
    pub fn next(&mut self) {
        self.chances = [(); 2].map(|()| 2.0 * self.random.f32() - 1.0);
        self.side = -self.side;
    }

    /// In place of an even `period`, in samples at `rate`.
    pub fn period(&self, timbre: &Timbre, period: f64, rate: f64) -> f64 {
        let (chance, roughness) = (f64::from(self.chances[0]), f64::from(timbre.roughness));
        let rough = period
            * (1.0
                + JITTER * roughness.powf(JITTER_POWER) * chance
                + GROWL_TIME * roughness.powi(3) * f64::from(self.side));
        let fry =
            (rate / FRY_HZ).max(period / FRY_SHARE).min(period.max(2.0 * rate / FRY_HZ)) * (1.0 + FRY_JITTER * chance);
        rough * (fry / rough).powf(timbre.fry.into())
    }

    /// The mean of its square is 1.
    pub fn gain(&self, timbre: &Timbre) -> f32 {
        let shimmer = (SHIMMER * timbre.roughness).max(FRY_SHIMMER * timbre.fry);
        let growl = 1.0 + GROWL_POWER * timbre.roughness.powi(3) * self.side;
        (1.0 + shimmer * self.chances[1]) * (growl / (1.0 + shimmer * shimmer / 3.0)).sqrt()
    }
}
