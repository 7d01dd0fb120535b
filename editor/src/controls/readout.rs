//! A parameter's value, in a field.

use egui::{Rect, Response, Ui};
use epiglot_engine::internal::{LOWEST_PITCH_HZ, SHORTEST_TRACT_CM};

use super::continuous::Continuous;
use super::field::{self, field};
use super::typed::Wanted;
use super::{tidy, words};

pub const WIDTH_POINTS: f32 = 80.0;

pub fn readout(ui: &mut Ui, rect: Rect, control: Continuous) {
    let Continuous { parameter, quantity, edits } = control;
    let wanted = Wanted {
        is_whole: quantity.whole,
        is_tract: parameter.id.ends_with("tract") && quantity.unit.is_empty(),
        zero: words::for_zero(parameter.id),
        ..Wanted::new(control.name(), quantity.unit, quantity.range.clone())
    };
    let (response, typed) = field(ui, rect, &text(control, control.value()), &wanted, edits);
    if let Some(value) = typed {
        edits.meet_need(parameter);
        control.set(value as f32);
    }
    menu(&response, control);
}

/// A field that shows Size as the shift of the formants, in semitones.
pub fn shift_readout(ui: &mut Ui, rect: Rect, tract: Continuous) {
    let shown = format!("{} st", tidy::signed(-12.0 * tract.value().log2(), 1));
    if let (_, Some(shift)) = field(ui, rect, &shown, &Wanted::new("Formant shift", "st", -12.0..=12.0), tract.edits) {
        tract.set((-shift as f32 / 12.0).exp2());
    }
}

/// The menu of a right click, on the field or on its knob or slider.
pub fn menu(response: &Response, control: Continuous) {
    response.context_menu(|ui| {
        let default = control.parameter.default_value();
        if ui.button(format!("Reset to {}", text(control, default))).clicked() {
            control.set(default);
        }
        if ui.button("Type a value").clicked() {
            field::open(ui.ctx(), control.name());
        }
        ui.weak("Hold Shift for fine steps");
    });
}

/// `value` with its unit, or the parameter's word for zero.
pub fn text(control: Continuous, value: f32) -> String {
    let Continuous { parameter, quantity, .. } = control;
    // The engine takes a pitch below hearing, or a tract shorter than a baby's, for none.
    let least = match quantity.unit {
        "Hz" => LOWEST_PITCH_HZ,
        "cm" => SHORTEST_TRACT_CM,
        _ => 0.5,
    };
    match words::for_zero(parameter.id) {
        Some(word) if value.abs() < least => word.to_owned(),
        _ if quantity.whole => tidy::signed(value, 0),
        _ => tidy::with_unit(value, quantity.unit, *quantity.range.start() < 0.0),
    }
}
