//! What knobs and sliders have in common: drag, Shift for fine steps, wheel, arrow keys, double-click and a menu.

use egui::accesskit::Action;
use egui::{Event, EventFilter, InputState, Key, MouseWheelUnit, Rangef, Response, Vec2, WidgetInfo};
use epiglot_editing::number;
use epiglot_engine::Quantity;

use super::continuous::Continuous;
use super::{readout, words};
use crate::help;

/// The share of a drag or a step that counts while Shift is held.
const FINE_FACTOR: f32 = 0.1;
/// The share of the range that one step covers, unless it is a whole unit.
const STEP_SHARE: f32 = 0.01;
/// A range of at least this many semitones or decibels is stepped through in whole ones.
const LEAST_SPAN_FOR_WHOLE_STEPS: f32 = 12.0;
/// The distance on a touchpad that counts as one notch of a wheel.
const NOTCH_POINTS: f32 = 40.0;

/// A press this near a slider's handle takes hold of it, and does not move it.
const GRIP_POINTS: f32 = 9.0;

/// How the pointer covers the whole range.
#[derive(Clone, Copy)]
pub enum DragMode {
    /// A knob's way: a drag of this many points, up or right, from wherever it starts.
    Relative(f32),
    /// A slider's way: along a track between these x coordinates, from left to right.
    Track(Rangef),
}

/// Applies this frame's input on a knob or a slider to its parameter.
pub fn adjust(response: &Response, control: Continuous, mode: DragMode) {
    let context = &response.ctx;
    response.widget_info(|| WidgetInfo::slider(true, control.value().into(), control.name()));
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
    let steps = if control.snaps(fine) { whole_steps(response, steps) } else { factor * steps };
    let changed = if response.double_clicked() {
        Some(control.default_position())
    } else if steps != 0.0 {
        Some((control.position() + steps * step(control.quantity)).clamp(0.0, 1.0))
    } else {
        dragged_to(response, control, mode, factor)
    };
    control.report(response, changed);
    help::offer(response, words::help(control.parameter, &control.edits.settings));
    readout::menu(response, control);
}

/// The share of the range that one key press or notch moves: a whole count, a semitone or decibel where the range is
/// wide enough, and otherwise [`STEP_SHARE`].
fn step(quantity: &Quantity) -> f32 {
    let span = number::span(quantity);
    if quantity.whole || matches!(quantity.unit, "st" | "dB") && span >= LEAST_SPAN_FOR_WHOLE_STEPS {
        span.recip()
    } else {
        STEP_SHARE
    }
}

/// The whole steps that are due. A touchpad's parts of a step are saved up for later frames.
fn whole_steps(response: &Response, steps: f32) -> f32 {
    response.ctx.data_mut(|data| {
        let saved = data.get_temp_mut_or(response.id.with("steps"), 0.0_f32);
        let whole = (*saved + steps).trunc();
        *saved += steps - whole;
        whole
    })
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

/// The position that a drag or a click on the track asks for, if any.
///
/// The drag adds up here and not in the parameter, which a host may set only at its next block.
fn dragged_to(response: &Response, control: Continuous, mode: DragMode, factor: f32) -> Option<f32> {
    let (points, pressed) = match mode {
        DragMode::Relative(points) => (points, None),
        DragMode::Track(track) => {
            let origin = response.ctx.input(|input| input.pointer.press_origin()).or(response.interact_pointer_pos());
            let is_on_track = |x: &f32| (x - egui::lerp(track, control.position())).abs() > GRIP_POINTS;
            let x = origin.map(|origin| origin.x).filter(is_on_track).filter(|_| factor == 1.0);
            (track.span(), x.map(|x| egui::remap_clamp(x, track, 0.0..=1.0)))
        }
    };
    if response.clicked() {
        return pressed;
    }
    if response.drag_started() {
        response.ctx.data_mut(|data| data.insert_temp(response.id, pressed.unwrap_or(control.position())));
    }
    let delta = response.drag_delta();
    (delta != Vec2::ZERO && response.dragged_by(egui::PointerButton::Primary)).then(|| {
        let moved = if matches!(mode, DragMode::Track(_)) { delta.x } else { delta.x - delta.y };
        response.ctx.data_mut(|data| {
            let position = data.get_temp_mut_or(response.id, control.position());
            *position += moved * factor / points;
            // A knob turns back at once from its end; a handle waits for the pointer to return.
            if matches!(mode, DragMode::Relative(_)) {
                *position = position.clamp(0.0, 1.0);
            }
            position.clamp(0.0, 1.0)
        })
    })
}
