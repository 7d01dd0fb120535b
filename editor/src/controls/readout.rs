//! A value as text. A click lets the user type another.

use egui::{DragValue, Rect, Ui, UiBuilder};

use super::continuous::Continuous;
use crate::{help, number};

pub const WIDTH_POINTS: f32 = 80.0;
/// The share of the range that a point of drag, or an arrow key, moves it.
const STEP: f64 = 0.002;

pub fn readout(ui: &mut Ui, rect: Rect, control: Continuous) {
    let mut position = control.position();
    let field = DragValue::new(&mut position)
        .range(0.0..=1.0)
        .speed(STEP)
        .update_while_editing(false)
        .custom_formatter(|position, _| text(control, position as f32))
        .custom_parser(|text| parse(control, text).map(f64::from));
    let mut ui = ui.new_child(UiBuilder::new().id_salt(control.parameter.name).max_rect(rect));
    let response = ui.place(rect, field).accessible_name(format!("{} value", control.parameter.name));
    help::offer(&response, format!("Click to type a value for {}", control.parameter.name));
    control.report(&response, response.changed().then_some(position));
}

fn text(control: Continuous, position: f32) -> String {
    let unit = if control.quantity.unit.is_empty() { "×" } else { control.quantity.unit };
    format!("{} {unit}", number::text(control.quantity, control.value_at(position)))
}

fn parse(control: Continuous, text: &str) -> Option<f32> {
    Some(control.position_of(control.parameter.parse(text.trim().trim_end_matches('×').trim()).ok()?))
}
