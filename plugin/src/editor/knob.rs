//! A rotary control. Drag up or right to raise it, with Shift for fine steps; double-click for the default.

use std::f32::consts::PI;

use egui::{Response, Sense, Shape, Stroke, Ui, Vec2, WidgetInfo};
use nice_plug::prelude::{FloatParam, Param, ParamSetter};

use super::gesture;

const DIAMETER_POINTS: f32 = 96.0;
const ARC_WIDTH_POINTS: f32 = 6.0;
const ARC_SEGMENTS: u8 = 48;
const SWEEP_RADIANS: f32 = 1.5 * PI;
/// The drag that covers the whole range: longer is finer, but needs more desk.
const TRAVEL_POINTS: f32 = 240.0;
const FINE_FACTOR: f32 = 0.1;

pub fn knob(ui: &mut Ui, param: &FloatParam, setter: &ParamSetter) -> Response {
    let response = ui.allocate_response(Vec2::splat(DIAMETER_POINTS), Sense::click_and_drag());
    response.widget_info(|| WidgetInfo::slider(ui.is_enabled(), param.value().into(), param.name()));
    let changed =
        if response.double_clicked() { Some(param.default_normalized_value()) } else { dragged_to(&response, param) };
    gesture::report(&response, param, setter, changed);
    paint(ui, &response, param);
    response
}

/// The drag adds up here and not in the parameter, which a host may set only at its next block.
fn dragged_to(response: &Response, param: &FloatParam) -> Option<f32> {
    let context = &response.ctx;
    if response.drag_started() {
        context.data_mut(|data| data.insert_temp(response.id, param.unmodulated_normalized_value()));
    }
    let delta = response.drag_delta();
    if delta == Vec2::ZERO {
        return None;
    }
    let factor = if context.input(|input| input.modifiers.shift) { FINE_FACTOR } else { 1.0 };
    context.data_mut(|data| {
        let position = data.get_temp_mut_or(response.id, param.unmodulated_normalized_value());
        *position = (*position + factor * (delta.x - delta.y) / TRAVEL_POINTS).clamp(0.0, 1.0);
        Some(*position)
    })
}

fn paint(ui: &Ui, response: &Response, param: &FloatParam) {
    let centre = response.rect.center();
    let radius = (DIAMETER_POINTS - ARC_WIDTH_POINTS) / 2.0;
    let point =
        |position: f32, radius: f32| centre + radius * Vec2::angled((position - 0.5) * SWEEP_RADIANS - PI / 2.0);
    let arc = |from: f32, to: f32, colour| {
        let positions = (0..=ARC_SEGMENTS).map(|step| from + (to - from) * f32::from(step) / f32::from(ARC_SEGMENTS));
        Shape::line(positions.map(|position| point(position, radius)).collect(), Stroke::new(ARC_WIDTH_POINTS, colour))
    };

    let (position, default) = (param.unmodulated_normalized_value(), param.default_normalized_value());
    let (painter, look) = (ui.painter(), ui.style().interact(response));
    let cap_radius = radius - 1.5 * ARC_WIDTH_POINTS;
    painter.add(arc(0.0, 1.0, ui.visuals().extreme_bg_color));
    if position != default {
        painter.add(arc(default, position, ui.visuals().hyperlink_color));
    }
    painter.circle_filled(centre, cap_radius, look.bg_fill);
    let pointer = [point(position, cap_radius / 3.0), point(position, cap_radius)];
    painter.line_segment(pointer, Stroke::new(ARC_WIDTH_POINTS / 2.0, look.fg_stroke.color));
}
