//! An envelope as the tract's model reads it: its peaks and dips, apart from its broad outline.

use crate::analysis::envelope::{Envelope, POINTS};

/// The outline is the mean over this many points on either side: 0.4 octaves, which is wider than a formant.
const OUTLINE_REACH_POINTS: usize = 10;
/// The decibels of detail, and of outline, that reach the model as 1.
const DETAIL_UNIT_DB: f32 = 6.0;
const OUTLINE_UNIT_DB: f32 = 20.0;
/// The outline's level that reaches the model as 0.
const OUTLINE_MIDDLE_DB: f32 = -30.0;

pub struct Shape {
    /// How far each point lies above the outline.
    pub detail: [f32; POINTS],
    pub outline: [f32; POINTS],
}

impl Shape {
    pub fn of(envelope: &Envelope) -> Self {
        let outline: [f32; POINTS] = std::array::from_fn(|point| {
            let near =
                &envelope[point.saturating_sub(OUTLINE_REACH_POINTS)..POINTS.min(point + OUTLINE_REACH_POINTS + 1)];
            near.iter().sum::<f32>() / near.len() as f32
        });
        Self {
            detail: std::array::from_fn(|point| (envelope[point] - outline[point]) / DETAIL_UNIT_DB),
            outline: outline.map(|level| (level - OUTLINE_MIDDLE_DB) / OUTLINE_UNIT_DB),
        }
    }
}
