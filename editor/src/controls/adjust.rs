//! What knobs and sliders have in common: drag, Shift for fine steps, wheel, arrow keys and double-click.

use egui::accesskit::Action;
use egui::{Event, EventFilter, InputState, Key, MouseWheelUnit, Response, Vec2, WidgetInfo};
use epiglot_engine::Quantity;

use super::continuous::Continuous;
use crate::number;

const FINE_FACTOR: f32 = 0.1;
/// A touchpad's travel that counts as one notch of a wheel.
const NOTCH_POINTS: f32 = 40.0;

/// `travel_points` is the drag, up or right, that covers the whole range.
pub fn adjust(response: &Response, control: Continuous, travel_points: f32) {
    let context = &response.ctx;
    response.widget_info(|| WidgetInfo::slider(true, control.value().into(), control.parameter.name));
    if response.clicked() || response.drag_started() {
        response.request_focus();
    }
    let focused = response.has_focus();
    if focused {
        let arrows = EventFilter { horizontal_arrows: true, vertical_arrows: true, ..Default::default() };
        context.memory_mut(|memory| memory.set_focus_lock_filter(response.id, arrows));
    }
    let hovered = response.hovered();
    let (steps, fine) = context.input(|input| {
        let asked = |action| input.num_accesskit_action_requests(response.id, action) as f32;
        let steps = f32::from(focused) * arrow_steps(input) + f32::from(hovered) * wheel_steps(input);
        (steps + asked(Action::Increment) - asked(Action::Decrement), input.modifiers.shift)
    });
    let factor = if fine { FINE_FACTOR } else { 1.0 };
    let changed = if response.double_clicked() {
        Some(control.default_position())
    } else if steps != 0.0 {
        Some((control.position() + factor * steps * step(control.quantity)).clamp(0.0, 1.0))
    } else {
        dragged_to(response, control, factor / travel_points)
    };
    control.report(response, changed);
}

/// A whole semitone or decibel where the range is wide enough, and otherwise a hundredth of it.
fn step(quantity: &Quantity) -> f32 {
    let span = number::span(quantity);
    if matches!(quantity.unit, "st" | "dB") && span >= 12.0 { span.recip() } else { 0.01 }
}

fn arrow_steps(input: &InputState) -> f32 {
    let presses = |keys: [Key; 2]| keys.map(|key| input.num_presses(key) as f32).iter().sum::<f32>();
    presses([Key::ArrowUp, Key::ArrowRight]) - presses([Key::ArrowDown, Key::ArrowLeft])
}

fn wheel_steps(input: &InputState) -> f32 {
    // Some systems turn the wheel sideways while Shift is held.
    let steps = input.events.iter().map(|event| match event {
        Event::MouseWheel { unit: MouseWheelUnit::Point, delta, .. } => (delta.x + delta.y) / NOTCH_POINTS,
        Event::MouseWheel { delta, .. } => delta.x + delta.y,
        _ => 0.0,
    });
    steps.sum()
}

/// The drag adds up here and not in the parameter, which a host may set only at its next block.
fn dragged_to(response: &Response, control: Continuous, share_per_point: f32) -> Option<f32> {
    if response.drag_started() {
        response.ctx.data_mut(|data| data.insert_temp(response.id, control.position()));
    }
    let delta = response.drag_delta();
    (delta != Vec2::ZERO).then(|| {
        response.ctx.data_mut(|data| {
            let position = data.get_temp_mut_or(response.id, control.position());
            *position = (*position + (delta.x - delta.y) * share_per_point).clamp(0.0, 1.0);
            *position
        })
    })
}
