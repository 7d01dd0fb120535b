//! A plain control for any kind of parameter.

use egui::{ComboBox, DragValue, Slider, Ui};
use nice_plug::prelude::{BoolParam, FloatParam, IntParam, Param, ParamSetter};

use super::gesture;
use crate::control::{Control, HostParam};

const SLIDER_POINTS: f32 = 240.0;
/// The share of the range that a point of drag, or an arrow key, moves a readout.
const READOUT_STEP: f64 = 0.002;
/// A choice with more names than this is a menu.
const MOST_NAMES_IN_A_ROW: usize = 4;

/// Two cells of a grid: the name and the control.
pub fn row(ui: &mut Ui, control: &Control, setter: &ParamSetter) {
    let name = match &control.param {
        HostParam::Number(param, _) => param.name(),
        HostParam::Choice(param, _) => param.name(),
        HostParam::Switch(param) => param.name(),
    };
    ui.label(name).on_hover_text(control.help);
    ui.horizontal(|ui| match &control.param {
        HostParam::Number(param, _) => {
            slider(ui, param, setter);
            readout(ui, param, setter);
        }
        HostParam::Choice(param, names) if names.len() > MOST_NAMES_IN_A_ROW => {
            let menu = ComboBox::from_id_salt(control.id).selected_text(param.to_string());
            menu.show_ui(ui, |ui| choice(ui, param, names, setter));
        }
        HostParam::Choice(param, names) => choice(ui, param, names, setter),
        HostParam::Switch(param) => switch(ui, param, setter),
    });
}

/// The value as text. A click lets the user type another.
pub fn readout(ui: &mut Ui, param: &FloatParam, setter: &ParamSetter) {
    let mut position = param.unmodulated_normalized_value();
    let field = DragValue::new(&mut position)
        .range(0.0..=1.0)
        .speed(READOUT_STEP)
        .update_while_editing(false)
        .custom_formatter(|position, _| param.normalized_value_to_string(position as f32, true))
        .custom_parser(|text| param.string_to_normalized_value(text).map(f64::from));
    let response = ui.add(field);
    gesture::report(&response, param, setter, response.changed().then_some(position));
}

fn slider(ui: &mut Ui, param: &FloatParam, setter: &ParamSetter) {
    let mut position = param.unmodulated_normalized_value();
    ui.spacing_mut().slider_width = SLIDER_POINTS;
    let response = ui.add(Slider::new(&mut position, 0.0..=1.0).show_value(false));
    gesture::report(&response, param, setter, response.changed().then_some(position));
}

fn choice(ui: &mut Ui, param: &IntParam, names: &[&str], setter: &ParamSetter) {
    for (index, name) in (0..).zip(names) {
        let response = ui.selectable_label(param.unmodulated_plain_value() == index, *name);
        gesture::report(&response, param, setter, response.clicked().then(|| param.preview_normalized(index)));
    }
}

fn switch(ui: &mut Ui, param: &BoolParam, setter: &ParamSetter) {
    let mut on = param.unmodulated_plain_value();
    let response = ui.checkbox(&mut on, param.to_string());
    gesture::report(&response, param, setter, response.changed().then(|| param.preview_normalized(on)));
}
