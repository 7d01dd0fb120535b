//! A value as text. A click lets the user type another.

use egui::{DragValue, Rect, Ui, UiBuilder};
use nice_plug::prelude::{FloatParam, Param, ParamSetter};

use super::gesture;
use crate::editor::help;

pub const WIDTH_POINTS: f32 = 80.0;
/// The share of the range that a point of drag, or an arrow key, moves it.
const STEP: f64 = 0.002;

pub fn readout(ui: &mut Ui, rect: Rect, param: &FloatParam, setter: &ParamSetter) {
    let mut position = param.unmodulated_normalized_value();
    let field = DragValue::new(&mut position)
        .range(0.0..=1.0)
        .speed(STEP)
        .update_while_editing(false)
        .custom_formatter(|position, _| text(param, position as f32))
        .custom_parser(|text| param.string_to_normalized_value(text.trim().trim_end_matches('×')).map(f64::from));
    let mut ui = ui.new_child(UiBuilder::new().id_salt(param.name()).max_rect(rect));
    let response = ui.place(rect, field).accessible_name(format!("{} value", param.name()));
    help::offer(&response, format!("Click to type a value for {}", param.name()));
    gesture::report(&response, param, setter, response.changed().then_some(position));
}

fn text(param: &FloatParam, position: f32) -> String {
    let ratio_sign = if param.unit().is_empty() { " ×" } else { "" };
    param.normalized_value_to_string(position, true) + ratio_sign
}
