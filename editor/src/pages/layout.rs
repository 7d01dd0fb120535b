//! What several pages lay out alike.

use egui::{Rect, Ui};
use epiglot_editing::edit::Edits;

use crate::controls::Rows;
use crate::theme::{GAP, beside};

/// The list of main knobs: each one's parameter, and the words for its two ends.
pub const KNOBS: [(&str, [&str; 2]); 3] =
    [("pitch", ["lower", "higher"]), ("tract", ["smaller", "larger"]), ("duration", ["faster", "slower"])];
/// The share of a page's width that its rows get beside a picture.
const ROWS_SHARE: f32 = 0.47;
/// The widest that the rows get. In a wide window the picture takes the rest.
const MOST_ROWS_POINTS: f32 = 560.0;
/// The width of the names of Mix and Gain.
const LEVEL_NAME_POINTS: f32 = 30.0;

/// Fills `ui` with the rows of Mix and Gain.
pub fn level_rows(ui: Ui, edits: &Edits) {
    let mut rows = Rows::new(ui, 2, edits);
    rows.name_points = LEVEL_NAME_POINTS;
    rows.add(&["mix", "gain"]);
}

/// Splits `rect` into room for a picture at the left, and for rows at the right.
pub fn picture_and_rows(rect: Rect) -> (Rect, Rect) {
    beside(rect, rect.width() - (ROWS_SHARE * rect.width()).min(MOST_ROWS_POINTS) - GAP)
}
