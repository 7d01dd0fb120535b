//! A rotary control with its name and value, and a word for whatever else moves the same thing.

use std::f32::consts::PI;

use egui::{
    Align2, Button, Pos2, Rangef, Rect, Response, Role, Sense, Shape, Stroke, Ui, Vec2, WidgetInfo, pos2, vec2,
};
use epiglot_engine::Follow;
use epiglot_engine::internal::{LOWEST_PITCH_HZ, SHORTEST_TRACT_CM};

use super::adjust::{DragMode, adjust};
use super::continuous::Continuous;
use super::readout::{self, readout, shift_readout};
use super::rows::toggle;
use crate::help;
use crate::theme::{self, GAP, ROW, beside, strip};

const ARC_SEGMENTS: u8 = 64;
const SWEEP_RADIANS: f32 = 1.5 * PI;
/// The drag that covers the whole range: longer is finer, but needs more desk.
const FULL_DRAG_POINTS: f32 = 240.0;
const LARGEST_DIAMETER_POINTS: f32 = 220.0;
/// The width of the Link button under Tract.
const LINK_POINTS: f32 = 44.0;
/// The width of the formant shift's field under Tract.
const SHIFT_POINTS: f32 = 60.0;
/// How far to the side of the centre the word at each end stands, as a share of the diameter.
const END_WORD_ASIDE_SHARE: f32 = 0.33;
/// The least distance to the side, which keeps the two words apart on a small knob.
const END_WORD_LEAST_ASIDE_POINTS: f32 = 28.0;
/// How far below the centre the word at each end stands, as a share of the diameter.
const END_WORD_DROP_SHARE: f32 = 0.42;
/// The knob's diameter, in widths of its arc.
const DIAMETER_ARC_WIDTHS: f32 = 18.0;
/// The distance from the middle of the arc in to the cap, in widths of the arc.
const CAP_INSET_ARC_WIDTHS: f32 = 1.8;
/// Where the pointer's line starts and ends, as shares of the cap's radius.
const POINTER_SHARES: Rangef = Rangef { min: 0.45, max: 0.9 };

/// A large knob, with its name above, a plain word at each end, and its value below.
pub fn knob(ui: &mut Ui, place: Rect, control: Continuous, ends: [&str; 2]) {
    let diameter = (place.width() - 3.0 * GAP).min(place.height() - 4.0 * ROW).min(LARGEST_DIAMETER_POINTS);
    let rect = Rect::from_center_size(place.center() - vec2(0.0, ROW - 2.0), Vec2::splat(diameter));
    dial(ui, rect, control);
    let name_at = rect.center_top() - vec2(0.0, GAP / 2.0);
    ui.painter().text(name_at, Align2::CENTER_BOTTOM, control.parameter.name, theme::LARGE, theme::TEXT);
    for (side, word) in [-1.0, 1.0].into_iter().zip(ends) {
        let aside = (END_WORD_ASIDE_SHARE * diameter).max(END_WORD_LEAST_ASIDE_POINTS);
        let at = rect.center() + vec2(side * aside, END_WORD_DROP_SHARE * diameter);
        ui.painter().text(at, Align2::CENTER_TOP, word, theme::SMALL, theme::DIM_TEXT);
    }
    let centre = pos2(rect.center().x, rect.bottom() + ROW);
    readout(ui, Rect::from_center_size(centre, vec2(readout::WIDTH_POINTS, ROW)), control);
    let below = centre + vec2(0.0, ROW + GAP / 2.0);
    if control.parameter.id == "tract" {
        let row = Rect::from_center_size(below, vec2(SHIFT_POINTS + GAP / 2.0 + LINK_POINTS, ROW));
        shift_readout(ui, beside(row, SHIFT_POINTS).0, control);
        toggle(
            &mut strip(ui, "link", row.with_min_x(row.right() - LINK_POINTS)),
            "link",
            Button::new("Link"),
            control.edits,
        );
        badge(ui, rect.center() + vec2(0.0, 0.1 * diameter), Align2::CENTER_CENTER, control);
    } else {
        badge(ui, below, Align2::CENTER_CENTER, control);
    }
}

/// A small knob, with its name and value beside it.
pub fn small_knob(ui: &mut Ui, place: Rect, control: Continuous) {
    let diameter = place.height().min(place.width() - readout::WIDTH_POINTS - GAP / 2.0);
    let rect = Rect::from_center_size(place.left_center() + vec2(diameter / 2.0, 0.0), Vec2::splat(diameter));
    dial(ui, rect, control);
    let left = rect.right() + GAP / 2.0;
    let value =
        Rect::from_min_size(pos2(left, place.center().y - ROW / 2.0 + 1.0), vec2(readout::WIDTH_POINTS - GAP, ROW));
    ui.painter().text(
        value.center_top() - vec2(0.0, 2.0),
        Align2::CENTER_BOTTOM,
        control.parameter.name,
        theme::BODY,
        theme::TEXT,
    );
    readout(ui, value, control);
    badge(ui, value.center_bottom() + vec2(0.0, 2.0), Align2::CENTER_TOP, control);
}

fn dial(ui: &Ui, rect: Rect, control: Continuous) {
    let response = ui.interact(rect, ui.scope_id().with(control.parameter.id), Sense::click_and_drag());
    adjust(&response, control, DragMode::Relative(FULL_DRAG_POINTS));
    paint(ui, &response, control);
}

/// Names what else moves the knob's quantity, such as a curve, if anything does.
fn badge(ui: &Ui, at: Pos2, anchor: Align2, control: Continuous) {
    let (settings, curves) = (&control.edits.settings, control.edits.curves());
    let cause = match control.parameter.id {
        "pitch" if !curves.pitch.is_empty() => "curve",
        "pitch" if settings.target >= LOWEST_PITCH_HZ => "Target",
        "pitch" if settings.follow != Follow::Off => "tuning",
        "tract" if !curves.tract.is_empty() => "curve",
        "tract" if settings.target_tract >= SHORTEST_TRACT_CM => "Target",
        "tract" if settings.link && settings.pitch != 0.0 => "Link",
        "duration" if !curves.duration.is_empty() => "curve",
        _ => return,
    };
    let text = ui.painter().layout_no_wrap(format!("+ {cause}"), theme::SMALL, theme::OUTPUT);
    let rect = anchor.anchor_size(at, text.size());
    ui.painter().rect_filled(rect.expand2(vec2(3.0, 0.0)), 3, theme::PANEL);
    ui.painter().galley(rect.min, text, theme::OUTPUT);
    let words = format!("{} is also moved by: {cause}", control.parameter.name);
    let response = ui.interact(rect, ui.scope_id().with((control.parameter.id, "badge")), Sense::hover());
    response.widget_info(|| WidgetInfo::labeled(Role::Label, true, &words));
    help::offer(&response, &words);
}

fn paint(ui: &Ui, response: &Response, control: Continuous) {
    let (centre, width) = (response.rect.center(), response.rect.width() / DIAMETER_ARC_WIDTHS);
    let radius = (response.rect.width() - width) / 2.0;
    let point =
        |position: f32, radius: f32| centre + radius * Vec2::angled((position - 0.5) * SWEEP_RADIANS - PI / 2.0);
    let arc = |from: f32, to: f32, colour| {
        let positions = (0..=ARC_SEGMENTS).map(|step| from + (to - from) * f32::from(step) / f32::from(ARC_SEGMENTS));
        Shape::line(positions.map(|position| point(position, radius)).collect(), Stroke::new(width, colour))
    };

    let (position, default) = (control.position(), control.default_position());
    let (painter, look) = (ui.painter(), ui.style().interact(response));
    let cap_radius = radius - CAP_INSET_ARC_WIDTHS * width;
    painter.add(arc(0.0, 1.0, theme::BACKGROUND));
    if (position - default).abs() > 1e-3 {
        painter.add(arc(default, position, theme::ACCENT));
    }
    painter.circle_filled(point(position, radius), width / 2.0, theme::ACCENT);
    painter.circle(centre, cap_radius, look.bg_fill, look.bg_stroke);
    let pointer = [point(position, POINTER_SHARES.min * cap_radius), point(position, POINTER_SHARES.max * cap_radius)];
    painter.line_segment(pointer, Stroke::new(width / 2.0, theme::TEXT));
}
