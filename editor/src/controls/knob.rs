//! A large rotary control, with its name above, a plain word at each end and its value below.

use std::f32::consts::PI;

use egui::{Align2, Rect, Response, Sense, Shape, Stroke, Ui, Vec2, pos2, vec2};

use super::adjust::adjust;
use super::continuous::Continuous;
use super::readout::{self, readout};
use crate::help;
use crate::theme::{self, GAP, ROW};

const ARC_SEGMENTS: u8 = 64;
const SWEEP_RADIANS: f32 = 1.5 * PI;
/// The drag that covers the whole range: longer is finer, but needs more desk.
const TRAVEL_POINTS: f32 = 240.0;

pub fn knob(ui: &mut Ui, place: Rect, control: Continuous, ends: [&str; 2]) {
    let diameter = (place.width() - 2.0 * GAP).min(place.height() - 3.0 * ROW - GAP);
    let dial = Rect::from_center_size(place.center() - vec2(0.0, GAP / 2.0), Vec2::splat(diameter));
    let response = ui.interact(dial, ui.scope_id().with(control.parameter.id), Sense::click_and_drag());
    adjust(&response, control, TRAVEL_POINTS);
    help::offer(&response, format!("{}. Shift: fine. Double-click: reset", control.parameter.help));
    paint(ui, &response, control);

    let painter = ui.painter();
    painter.text(
        dial.center_top() - vec2(0.0, GAP),
        Align2::CENTER_BOTTOM,
        control.parameter.name,
        theme::LARGE,
        theme::TEXT,
    );
    for (side, word) in [-1.0, 1.0].into_iter().zip(ends) {
        let at = dial.center() + diameter * vec2(0.33 * side, 0.42);
        painter.text(at, Align2::CENTER_TOP, word, theme::SMALL, theme::DIM_TEXT);
    }
    let centre = pos2(dial.center().x, dial.bottom() + ROW);
    readout(ui, Rect::from_center_size(centre, vec2(readout::WIDTH_POINTS, ROW)), control);
}

fn paint(ui: &Ui, response: &Response, control: Continuous) {
    let (centre, width) = (response.rect.center(), response.rect.width() / 18.0);
    let radius = (response.rect.width() - width) / 2.0;
    let point =
        |position: f32, radius: f32| centre + radius * Vec2::angled((position - 0.5) * SWEEP_RADIANS - PI / 2.0);
    let arc = |from: f32, to: f32, colour| {
        let positions = (0..=ARC_SEGMENTS).map(|step| from + (to - from) * f32::from(step) / f32::from(ARC_SEGMENTS));
        Shape::line(positions.map(|position| point(position, radius)).collect(), Stroke::new(width, colour))
    };

    let (position, default) = (control.position(), control.default_position());
    let (painter, look) = (ui.painter(), ui.style().interact(response));
    let cap_radius = radius - 1.8 * width;
    painter.add(arc(0.0, 1.0, theme::BACKGROUND));
    if (position - default).abs() > 1e-3 {
        painter.add(arc(default, position, theme::ACCENT));
    }
    painter.circle_filled(point(position, radius), width / 2.0, theme::ACCENT);
    painter.circle(centre, cap_radius, look.bg_fill, look.bg_stroke);
    let pointer = [point(position, 0.45 * cap_radius), point(position, 0.9 * cap_radius)];
    painter.line_segment(pointer, Stroke::new(width / 2.0, theme::TEXT));
}
