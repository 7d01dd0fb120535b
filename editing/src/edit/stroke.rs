//! A pencil's stroke replaces the curve under it, and joins the rest with eased edges. Over a voice, a stroke of pitch
//! is what will be sung.

use super::draft::Draft;
use super::scene::Scene;
use super::value_scale::ValueScale;
use crate::take::{seconds_of, slot_at};

/// A stroke joins the rest of the curve within this time.
const EDGE_SECONDS: f64 = 0.03;

/// A line that is being drawn by hand.
#[derive(Default)]
pub struct Stroke {
    /// Times on the axis with their heights, in order of time.
    line: Vec<(f64, f32)>,
}

impl Stroke {
    /// Draws from one time and height to another. Going back over the stroke draws that part afresh.
    pub fn extend(&mut self, from: (f64, f32), to: (f64, f32)) {
        let [early, late] = if from.0 <= to.0 { [from, to] } else { [to, from] };
        let covered = self.line.partition_point(|at| at.0 < early.0)..self.line.partition_point(|at| at.0 <= late.0);
        self.line.splice(covered, (early.0 < late.0).then_some(early).into_iter().chain([late]));
    }

    /// Lays the stroke over the draft's curve. `zero_note` is the MIDI note that a height of zero stands for.
    pub fn lay(&self, draft: &mut Draft, scene: &Scene, zero_note: f32) {
        let is_sung = draft.scale() == ValueScale::Semitones && !self.line.is_empty();
        let offsets = if is_sung { self.offsets(scene, zero_note) } else { Vec::new() };
        draft.lay(if offsets.is_empty() { &self.line } else { &offsets }, EDGE_SECONDS * scene.heard.per_second);
    }

    /// The times and offsets, in semitones, that bring the voice under the stroke to the notes that were drawn.
    fn offsets(&self, scene: &Scene, zero_note: f32) -> Vec<(f64, f32)> {
        let (per_second, stroke) = (scene.heard.per_second, &self.line);
        let [first, last] = [stroke[0], stroke[stroke.len() - 1]].map(|(time, _)| slot_at(time / per_second));
        let offset = |time: f64, undrawn_note: f32| {
            let next = stroke.partition_point(|at| at.0 < time).min(stroke.len() - 1);
            let (from, to) = (stroke[next.saturating_sub(1)], stroke[next]);
            let along = ((time - from.0) / (to.0 - from.0).max(1e-9)).clamp(0.0, 1.0) as f32;
            let drawn = zero_note + ((1.0 - along) * from.1 + along * to.1);
            (time, drawn - undrawn_note)
        };
        let offsets = scene.sheet.foreseen(first..last + 1).filter_map(|(index, foreseen)| {
            let (time, semitones) =
                offset(seconds_of(index) * per_second, foreseen.untuned? - foreseen.drawn_semitones);
            // The curve is pinned to the sound, which comes out later where a note has been moved.
            Some((time - f64::from(foreseen.delay_seconds) * per_second, semitones))
        });
        offsets.collect()
    }
}
