//! What several pages lay out alike.

use egui::{Rect, Ui};
use epiglot_editing::edit::Edits;

use crate::controls::Rows;
use crate::theme::{GAP, beside};

/// Each with the words for its two ends.
pub const KNOBS: [(&str, [&str; 2]); 3] =
    [("pitch", ["lower", "higher"]), ("tract", ["smaller", "larger"]), ("duration", ["faster", "slower"])];
/// A page's rows get this share of its width, but no more points than this.
const ROWS_WIDTH: [f32; 2] = [0.47, 560.0];

pub fn level_rows(ui: Ui, edits: &Edits) {
    let mut rows = Rows::new(ui, 2, edits);
    rows.name_points = 30.0;
    rows.add(&["mix", "gain"]);
}

pub fn picture_and_rows(rect: Rect) -> (Rect, Rect) {
    beside(rect, rect.width() - (ROWS_WIDTH[0] * rect.width()).min(ROWS_WIDTH[1]) - GAP)
}
