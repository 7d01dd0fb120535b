//! What several pages lay out alike.

use egui::{Button, Id, Rect, Ui};
use epiglot_editing::edit::Edits;

use crate::controls::{Rows, knobs, marked};
use crate::help::Explained;
use crate::theme::{GAP, ROW, above, strip, titled_card};

/// The list of the main knobs' parameters.
pub const KNOBS: [&str; 3] = ["pitch", "tract", "duration"];
/// The width of the names of Mix and Gain.
const LEVEL_NAME_POINTS: f32 = 30.0;

/// Fills `ui` with the rows of Mix and Gain.
pub fn level_rows(ui: Ui, edits: &Edits) {
    let mut rows = Rows::new(ui, 2, edits);
    rows.name_points = LEVEL_NAME_POINTS;
    rows.add(&["mix", "gain"]);
}

/// Paints a card with a `title` in `rect`, and fills it with a knob for each of these parameters.
pub fn knob_card(ui: &mut Ui, title: &str, rect: Rect, ids: &[&str], edits: &Edits) {
    let inside = &mut titled_card(ui, title, rect);
    knobs(inside, inside.max_rect(), ids, edits);
}

/// Draws a button that opens and closes a fold of rarer controls, and tells whether that is open. It has a dot while
/// they are `in_use`.
pub fn fold(ui: &mut Ui, name: &str, help: &str, is_in_use: bool) -> bool {
    let memory = Id::unique(("fold", name));
    let was_open = ui.data(|data| data.get_temp(memory)).unwrap_or(false);
    let button = ui.add(Button::new(name).selected(was_open));
    let is_open = was_open != marked(ui, button, name, is_in_use).explained(help).clicked();
    ui.data_mut(|data| data.insert_temp(memory, is_open));
    is_open
}

/// Splits `ui` into the room above its last row, and that row.
pub fn footed(ui: &mut Ui) -> (Rect, Ui) {
    let (rest, foot) = above(ui.max_rect(), ui.max_rect().height() - ROW - GAP);
    (rest, strip(ui, "foot", foot))
}
