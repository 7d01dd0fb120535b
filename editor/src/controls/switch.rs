//! What is either on or off: a sliding switch, and a button that stays down.

use egui::{Align2, Button, FontId, Rect, Response, Role, Sense, Stroke, StrokeKind, Ui, WidgetInfo, lerp, pos2, vec2};
use epiglot_editing::edit::Edits;
use epiglot_engine::Parameter;

use super::{names, words};
use crate::help::Explained;
use crate::theme::{ACCENT, BACKGROUND, BODY, DIM_TEXT, GAP, GRID, ROW, TEXT};

/// A switch's height, against the size of its name's type.
const HEIGHT_RATIO: f32 = 1.4;
/// A switch's width, against its height.
const WIDTH_RATIO: f32 = 1.9;
/// The gap between the handle and the switch's edge.
const HANDLE_INSET_POINTS: f32 = 3.0;

/// Draws a switch with its `name` beside it. A click on either is for the caller to act on.
pub fn switch(ui: &mut Ui, name: &str, is_on: bool, font: FontId) -> Response {
    let (height, label) = (HEIGHT_RATIO * font.size, ui.painter().layout_no_wrap(name.to_owned(), font, TEXT));
    let (rect, response) =
        ui.allocate_exact_size(vec2(WIDTH_RATIO * height + GAP + label.size().x, height.max(ROW)), Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::Switch, true, is_on, name));
    let track = Align2::LEFT_CENTER.align_size_within_rect(vec2(WIDTH_RATIO * height, height), rect);
    let outline = if response.hovered() || response.has_focus() { ACCENT } else { GRID };
    ui.painter().rect(
        track,
        height / 2.0,
        if is_on { ACCENT } else { BACKGROUND },
        Stroke::new(1.0, outline),
        StrokeKind::Inside,
    );
    let x = lerp(track.x_range().shrink(height / 2.0), ui.ctx().animate_bool_responsive(response.id, is_on));
    ui.painter().circle_filled(
        pos2(x, track.center().y),
        height / 2.0 - HANDLE_INSET_POINTS,
        if is_on { BACKGROUND } else { DIM_TEXT },
    );
    let place: Rect = Align2::RIGHT_CENTER.align_size_within_rect(label.size(), rect);
    ui.painter().galley(place.min, label, TEXT);
    response
}

/// The sliding switch of the parameter with this `id`.
pub fn parameter_switch(ui: &mut Ui, id: &str, edits: &Edits) {
    flip(id, edits, |parameter, is_on| switch(ui, names::of(parameter), is_on, BODY));
}

/// The parameter with this `id`, as a `button` that stays down while it is on.
pub fn toggle(ui: &mut Ui, id: &str, button: Button, edits: &Edits) {
    flip(id, edits, |parameter, is_on| ui.add(button.selected(is_on)).accessible_name(names::of(parameter)));
}

/// Has `widget` draw the parameter with this `id`, and turns that over at a click.
fn flip(id: &str, edits: &Edits, widget: impl FnOnce(&Parameter, bool) -> Response) {
    let Some(parameter) = Parameter::find(id) else { return };
    let is_on = edits.host.value(parameter) > 0.5;
    if widget(parameter, is_on).explained(&words::help(parameter, &edits.settings)).clicked() {
        edits.set(parameter, f32::from(!is_on));
    }
}
