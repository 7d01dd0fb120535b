//! The pitch and the voicing: candidates from an autocorrelation, scored by a model, and joined into a path.

pub mod candidates;
pub mod correlation;
pub mod evidence;
mod model;
mod path;

use self::evidence::{FeatureExtractor, Levels};
use self::model::Model;
use self::path::Path;
use super::bands::Band;
use super::frames::Frames;

/// The model takes a low, steady, pure tone for hum. Above −30 dBFS it is an instrument or a test tone, and is shifted.
const LOUDEST_HUM: f32 = 1e-3;
const TONE_CLARITY: f32 = 0.99;
/// The logarithm of the odds by which such a tone is voiced, in each frame.
const TONE_ODDS: f32 = 3.0;

pub struct Tracker {
    pub extractor: FeatureExtractor,
    model: Model,
    path: Path,
}

impl Tracker {
    /// Frames are `hop` samples of `band` apart, and the newest `depth` stay open to revision.
    pub fn new(band: &Band, hop: usize, depth: usize) -> Self {
        Self { extractor: FeatureExtractor::new(band, hop), model: Model::new(), path: Path::new(depth) }
    }

    pub fn reset(&mut self) {
        self.extractor.reset();
        self.model.reset();
        self.path.reset();
    }

    /// Gives the newest of `frames` its pitch, from `band` up to its sample `end`, and revises those before.
    pub fn process(&mut self, band: &Band, end: i64, levels: &Levels, frames: &mut Frames) {
        self.extractor.process(band, end, levels);
        let mut scores = self.model.process(&self.extractor.evidence);
        let is_pure = self.extractor.evidence.candidates.first().is_some_and(|best| best.clarity > TONE_CLARITY);
        if is_pure && levels.level > LOUDEST_HUM {
            scores.unvoiced = scores.unvoiced.min(scores.candidates[0] - TONE_ODDS);
        }
        self.path.process(&self.extractor.evidence, &scores, frames);
    }
}
