//! Pulses that come unevenly: jitter and shimmer, a growl in which every other pulse is weak, and fry.

use fastrand::Rng;

use crate::prosody::timbre::Timbre;

/// The most by which chance changes a period, at full Roughness.
const JITTER_SHARE: f64 = 0.09;
/// The most by which chance changes a pulse's amplitude, at full Roughness.
const SHIMMER_SHARE: f32 = 0.3;
/// Jitter grows with Roughness to this power. It sets in early, as a little is lost in the speaker's own.
const JITTER_EXPONENT: f64 = 0.6;
/// The share of its period that every other pulse gives to the next, at full Roughness.
const GROWL_PERIOD_SHARE: f64 = 0.03;
/// The share of its power that every other pulse gives to the next, at full Roughness.
const GROWL_POWER_SHARE: f32 = 0.75;
/// Growl grows with Roughness to this power, so it sets in late.
const GROWL_EXPONENT: i32 = 3;
/// The usual rate of fry's pulses.
const FRY_HZ: f64 = 52.0;
/// Fry comes at no more than this share of the pitch, unless that is under half its usual rate.
const FRY_PITCH_SHARE: f64 = 0.62;
/// The most by which chance changes a period of fry.
const FRY_JITTER_SHARE: f64 = 0.22;
/// The most by which chance changes the amplitude of a pulse of fry.
const FRY_SHIMMER_SHARE: f32 = 0.3;
/// The first voice's seed. Each further voice takes the next.
const FIRST_SEED: u64 = 5;

/// The random values of a voice's next pulse. They are drawn once, however often the pulse is planned.
pub struct Unevenness {
    random: Rng,
    /// The draws for the pulse's time and for its amplitude, each from −1 to 1.
    jitter: f32,
    shimmer: f32,
    /// Which half of a growl's pair the pulse is: 1 and −1 in turn.
    side: f32,
}

impl Unevenness {
    pub fn new(voice: usize) -> Self {
        Self { random: Rng::with_seed(voice as u64 + FIRST_SEED), jitter: 0.0, shimmer: 0.0, side: 1.0 }
    }

    /// Draws the next pulse's values. Call it when a pulse has been played.
    pub fn next(&mut self) {
        [self.jitter, self.shimmer] = [(); 2].map(|()| 2.0 * self.random.f32() - 1.0);
        self.side = -self.side;
    }

    /// The uneven period that takes the place of `period`, in samples at `rate`.
    pub fn period(&self, timbre: &Timbre, period: f64, rate: f64) -> f64 {
        let (chance, roughness) = (f64::from(self.jitter), f64::from(timbre.roughness));
        let rough = period
            * (1.0
                + JITTER_SHARE * roughness.powf(JITTER_EXPONENT) * chance
                + GROWL_PERIOD_SHARE * roughness.powi(GROWL_EXPONENT) * f64::from(self.side));
        let fry = (rate / FRY_HZ).max(period / FRY_PITCH_SHARE).min(period.max(2.0 * rate / FRY_HZ))
            * (1.0 + FRY_JITTER_SHARE * chance);
        rough * (fry / rough).powf(timbre.fry.into())
    }

    /// The next pulse's gain, whose mean square is 1.
    pub fn gain(&self, timbre: &Timbre) -> f32 {
        let shimmer = (SHIMMER_SHARE * timbre.roughness).max(FRY_SHIMMER_SHARE * timbre.fry);
        let growl = 1.0 + GROWL_POWER_SHARE * timbre.roughness.powi(GROWL_EXPONENT) * self.side;
        (1.0 + shimmer * self.shimmer) * (growl / (1.0 + shimmer * shimmer / 3.0)).sqrt()
    }
}
