//! A rotary control with its name and value, and a word for whatever else moves the same thing.

use egui::{Align2, Button, Pos2, Rect, Role, Sense, Ui, UiBuilder, Vec2, WidgetInfo, pos2, vec2};
use epiglot_editing::edit::Edits;
use epiglot_engine::Follow;
use epiglot_engine::internal::{LOWEST_PITCH_HZ, SHORTEST_TRACT_CM};

use super::adjust::{DragMode, adjust};
use super::continuous::Continuous;
use super::readout::{self, readout, shift_readout};
use super::switch::toggle;
use super::{dial, names};
use crate::help;
use crate::theme::{self, GAP, ROW, beside, strip};

/// The drag that covers the whole range: longer is finer, but needs more desk.
const FULL_DRAG_POINTS: f32 = 240.0;
/// The most of its place's width that a knob takes, which leaves air between neighbours.
const MOST_WIDTH_SHARE: f32 = 0.8;
/// A knob of at least this diameter has its name in large type.
const LEAST_LARGE_POINTS: f32 = 96.0;
/// The room for a knob's name, above it.
const NAME_POINTS: f32 = 22.0;
/// The room for the words at a knob's ends, beyond its own foot.
const END_WORDS_POINTS: f32 = 8.0;
/// The width of the Link button under Size.
const LINK_POINTS: f32 = 44.0;
/// The width of the formant shift's field under Size.
const SHIFT_POINTS: f32 = 60.0;
/// How far to the side of the centre the word at each end stands, as a share of the diameter.
const END_WORD_ASIDE_SHARE: f32 = 0.33;
/// The least distance to the side, which keeps the two words apart on a small knob.
const END_WORD_LEAST_ASIDE_POINTS: f32 = 24.0;
/// How far below the centre the word at each end stands, as a share of the diameter.
const END_WORD_DROP_SHARE: f32 = 0.42;

/// Fills `place` with a knob for each of these parameters, side by side.
pub fn knobs(ui: &mut Ui, place: Rect, ids: &[&str], edits: &Edits) {
    let width = place.width() / ids.len() as f32;
    for (index, control) in ids.iter().filter_map(|id| Continuous::find(id, edits)).enumerate() {
        let left = place.left() + index as f32 * width;
        knob(ui, Rect::from_x_y_ranges(left..=left + width, place.y_range()), control);
    }
}

/// A knob as large as `place` allows, with its name above, any words at its ends, and its value below. Gives the
/// value's place.
pub fn knob(ui: &mut Ui, place: Rect, control: Continuous) -> Rect {
    let ui = &mut ui.new_child(UiBuilder::new().id_salt(control.parameter.id).max_rect(place));
    ui.multiply_opacity(if control.is_idle() { theme::IDLE_OPACITY } else { 1.0 });
    let below = END_WORDS_POINTS + ROW;
    let diameter = (MOST_WIDTH_SHARE * place.width()).min(place.height() - NAME_POINTS - below);
    let rect = Rect::from_center_size(place.center() + vec2(0.0, (NAME_POINTS - below) / 2.0), Vec2::splat(diameter));
    turnable(ui, rect, control);
    let font = if diameter >= LEAST_LARGE_POINTS { theme::LARGE } else { theme::BODY };
    ui.painter().text(
        rect.center_top() - vec2(0.0, GAP / 2.0),
        Align2::CENTER_BOTTOM,
        control.name(),
        font,
        theme::TEXT,
    );
    for (side, word) in [-1.0, 1.0].into_iter().zip(names::ends(control.parameter).into_iter().flatten()) {
        let aside = (END_WORD_ASIDE_SHARE * diameter).max(END_WORD_LEAST_ASIDE_POINTS);
        let at = rect.center() + vec2(side * aside, END_WORD_DROP_SHARE * diameter);
        ui.painter().text(at, Align2::CENTER_TOP, word, theme::SMALL, theme::DIM_TEXT);
    }
    let size = vec2(readout::WIDTH_POINTS.min(place.width() - GAP), ROW);
    let value = Rect::from_center_size(pos2(rect.center().x, rect.bottom() + END_WORDS_POINTS + ROW / 2.0), size);
    sunken_readout(ui, value, control);
    badge(ui, rect.center() + vec2(0.0, 0.1 * diameter), Align2::CENTER_CENTER, control);
    value
}

/// The row under the `value` of Size's knob: the same as a shift of the formants, and Link.
pub fn shift_and_link(ui: &mut Ui, value: Rect, size: Continuous) {
    let row = Rect::from_center_size(
        value.center() + vec2(0.0, ROW + GAP / 2.0),
        vec2(SHIFT_POINTS + GAP / 2.0 + LINK_POINTS, ROW),
    );
    shift_readout(ui, beside(row, SHIFT_POINTS).0, size);
    toggle(&mut strip(ui, "link", row.with_min_x(row.right() - LINK_POINTS)), "link", Button::new("Link"), size.edits);
}

/// A knob's value, as on a small display that is let into the panel.
fn sunken_readout(ui: &mut Ui, rect: Rect, control: Continuous) {
    let ui = &mut ui.new_child(UiBuilder::new().id_salt((control.parameter.id, "value")).max_rect(rect));
    let resting = &mut ui.visuals_mut().widgets.inactive;
    (resting.weak_bg_fill, resting.bg_stroke.color) = (theme::BACKGROUND, theme::BACKGROUND);
    readout(ui, rect, control);
}

/// A small knob, with its name and value beside it.
pub fn small_knob(ui: &mut Ui, place: Rect, control: Continuous) {
    let diameter = place.height().min(place.width() - readout::WIDTH_POINTS - GAP / 2.0);
    let rect = Rect::from_center_size(place.left_center() + vec2(diameter / 2.0, 0.0), Vec2::splat(diameter));
    turnable(ui, rect, control);
    let left = rect.right() + GAP / 2.0;
    let value =
        Rect::from_min_size(pos2(left, place.center().y - ROW / 2.0 + 1.0), vec2(readout::WIDTH_POINTS - GAP, ROW));
    ui.painter().text(
        value.center_top() - vec2(0.0, 2.0),
        Align2::CENTER_BOTTOM,
        control.name(),
        theme::BODY,
        theme::TEXT,
    );
    sunken_readout(ui, value, control);
    badge(ui, value.center_bottom() + vec2(0.0, 2.0), Align2::CENTER_TOP, control);
}

fn turnable(ui: &Ui, rect: Rect, control: Continuous) {
    let response = ui.interact(rect, ui.scope_id().with(control.parameter.id), Sense::click_and_drag());
    adjust(&response, control, DragMode::Relative(FULL_DRAG_POINTS));
    dial::paint(ui.painter(), &response, control);
}

/// Names what else moves the knob's quantity, such as a curve, if anything does.
fn badge(ui: &Ui, at: Pos2, anchor: Align2, control: Continuous) {
    let (settings, curves) = (&control.edits.settings, control.edits.curves());
    let cause = match control.parameter.id {
        "pitch" if !curves.pitch.is_empty() => "curve",
        "pitch" if settings.target >= LOWEST_PITCH_HZ => "New pitch",
        "pitch" if settings.follow != Follow::Off => "tuning",
        "tract" if !curves.tract.is_empty() => "curve",
        "tract" if settings.target_tract >= SHORTEST_TRACT_CM => "New size",
        "tract" if settings.link && settings.pitch != 0.0 => "Link",
        "duration" if !curves.duration.is_empty() => "curve",
        _ => return,
    };
    let text = ui.painter().layout_no_wrap(format!("+ {cause}"), theme::SMALL, theme::OUTPUT);
    let rect = anchor.anchor_size(at, text.size());
    ui.painter().rect_filled(rect.expand2(vec2(3.0, 0.0)), 3, theme::PANEL);
    ui.painter().galley(rect.min, text, theme::OUTPUT);
    let words = format!("{} is also moved by: {cause}", control.name());
    let response = ui.interact(rect, ui.scope_id().with((control.parameter.id, "badge")), Sense::hover());
    response.widget_info(|| WidgetInfo::labeled(Role::Label, true, &words));
    help::offer(&response, &words);
}
