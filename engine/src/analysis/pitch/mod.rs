//! The pitch and the voicing: candidates from an autocorrelation, scored by a model, and joined into a path.

pub mod candidates;
pub mod correlation;
pub mod evidence;
mod model;
mod path;
mod recent_pitch;

use self::evidence::{FeatureExtractor, Levels};
use self::model::Model;
use self::path::Path;
use super::bands::Band;
use super::frames::Frames;

pub struct Tracker {
    pub extractor: FeatureExtractor,
    model: Model,
    path: Path,
}

impl Tracker {
    /// A tracker whose frames are `hop` samples of `band` apart. The newest `depth` frames stay open to revision.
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
        let scores = self.model.process(&self.extractor.evidence);
        self.path.process(&self.extractor.evidence, &scores, frames);
    }
}
