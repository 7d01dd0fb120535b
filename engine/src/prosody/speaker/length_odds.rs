//! The odds of each length of tract, from the network's scores over a stretch of voice.

use super::typical::expected_tract_cm;
use crate::analysis::tract::{LENGTHS, cm_at, place_at};
use crate::dsp::vector::add_scaled;

/// The factor that turns the mean scores of endless speech into odds. Higher trusts the best length more, and makes the
/// result jump between lengths.
const FULL_SHARPNESS: f32 = 22.0;
/// With this much voice, the factor is half of that.
const HALF_SHARP_SECONDS: f32 = 1.0;
/// The standard deviation of tracts about the one that a pitch suggests, in steps of 3 %. It is wider than people
/// show, so that the pitch decides only until a few vowels have been heard.
const BY_PITCH_STEPS: f32 = 2.6;
/// No odds are taken to be further under the best than this logarithm, which keeps them from the denormals.
const NEGLIGIBLE_LOG_ODDS: f32 = 30.0;

#[derive(Clone, Copy)]
pub struct LengthOdds {
    /// The sum of each length's scores times seconds.
    scores: [f32; LENGTHS],
    seconds: f32,
}

impl Default for LengthOdds {
    fn default() -> Self {
        Self { scores: [0.0; LENGTHS], seconds: 0.0 }
    }
}

impl LengthOdds {
    pub fn add(&mut self, scores: &[f32; LENGTHS], seconds: f32) {
        self.include(&Self { scores: *scores, seconds: 1.0 }, seconds);
    }

    /// Adds this `share` of other sums.
    pub fn include(&mut self, other: &Self, share: f32) {
        add_scaled(&mut self.scores, &other.scores, share);
        self.seconds += share * other.seconds;
    }

    /// The tract of a speaker whose usual pitch is `note`.
    pub fn tract_cm(&self, note: f32) -> f32 {
        let (chances, _) = self.weighed(expected_tract_cm(note), BY_PITCH_STEPS);
        cm_at((0..LENGTHS).map(|place| place as f32 * chances[place]).sum())
    }

    /// The logarithm of how much better this sound fits anybody of the pitch `note`, than a tract that is within about
    /// `spread_steps` of `known_cm`.
    pub fn log_odds_against(&self, known_cm: f32, spread_steps: f32, note: f32) -> f32 {
        self.weighed(expected_tract_cm(note), BY_PITCH_STEPS).1 - self.weighed(known_cm, spread_steps).1
    }

    /// Each length's chance under a Gaussian prior, and the logarithm of how well that prior explains the sound.
    fn weighed(&self, expected_cm: f32, spread_steps: f32) -> ([f32; LENGTHS], f32) {
        let (sharpness, expected) = (FULL_SHARPNESS / (self.seconds + HALF_SHARP_SECONDS), place_at(expected_cm));
        let logs: [f32; LENGTHS] = std::array::from_fn(|place| {
            sharpness * self.scores[place] - 0.5 * ((place as f32 - expected) / spread_steps).powi(2)
        });
        let best = logs.into_iter().fold(f32::MIN, f32::max);
        let odds = logs.map(|log| (log - best).max(-NEGLIGIBLE_LOG_ODDS).exp());
        let total: f32 = odds.iter().sum();
        (odds.map(|odds| odds / total), best + (total / spread_steps).ln())
    }
}
