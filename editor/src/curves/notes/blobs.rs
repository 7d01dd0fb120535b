//! Where each note lies on the plot.

use egui::{Rect, pos2};
use epiglot_editing::edit::Scene;

use super::state::NoteEditor;
use crate::curves::view::View;

/// Notes are drawn, and are controls, only while each has this much room on average.
const LEAST_WIDTH_POINTS: f32 = 4.0;
/// The most notes that are shown at once, however wide the window is. More would be slow to draw.
const MOST_NOTES: usize = 300;
const LEAST_HEIGHT_POINTS: f32 = 16.0;

/// A note's box on the piano roll.
pub struct Blob {
    /// The note's index among the sheet's blocks.
    pub index: usize,
    pub rect: Rect,
    /// The MIDI note on which the box lies.
    pub note: f32,
}

impl NoteEditor {
    /// The boxes of the notes in sight, or `None` if there are too many to show.
    pub fn blobs(&self, view: &View, plot: Rect, scene: &Scene) -> Option<Vec<Blob>> {
        let shown = scene.sheet.blocks_in(view.times().map(|time| time / scene.heard.per_second));
        let has_room = shown.len() <= MOST_NOTES && shown.len() as f32 * LEAST_WIDTH_POINTS <= plot.width();
        has_room.then(|| shown.filter_map(|index| self.blob(index, view, plot, scene)).collect())
    }

    /// The box of the block at `index`. `None` for a harmony that has no note there.
    pub(super) fn blob(
        &self,
        index: usize,
        view: &View,
        plot: Rect,
        Scene { sheet, heard, .. }: &Scene,
    ) -> Option<Blob> {
        let block = &sheet.blocks()[index];
        let note = match self.voice {
            Some(voice) => sheet.centre(block, |foreseen| foreseen.harmonies[voice])?,
            None => sheet.drawn_note(index).unwrap_or(heard.centre_note),
        };
        let [left, right] = block.span.map(|seconds| view.place_note(plot, seconds * heard.per_second, note));
        let reach = (plot.height() / view.height_span).max(LEAST_HEIGHT_POINTS) / 2.0;
        Some(Blob {
            index,
            rect: Rect::from_min_max(pos2(left.x, left.y - reach), pos2(right.x, right.y + reach)),
            note,
        })
    }
}
