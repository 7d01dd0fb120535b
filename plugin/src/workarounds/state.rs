//! Fault: loading a state, the framework leaves what an older one lacks as it happens to be, and checks no range.

use nice_plug::plugin::ParamValue;
use nice_plug::prelude::*;

use crate::shared::control::{Control, HostParam};
use crate::shared::curves::CurveStore;
use crate::shared::params::{CURVES_FIELD, EpiglotParams};

/// Gives every parameter a value that it can take.
pub fn repair(state: &mut PluginState) {
    state.fields.entry(CURVES_FIELD.to_owned()).or_insert_with(|| CurveStore::default().text());
    let params = EpiglotParams::default();
    let values =
        params.controls().map(|control| (control.id.to_owned(), valid_value(control, state.params.get(control.id))));
    state.params = values.collect();
}

/// The saved value, with a number held to its range. A value that is missing or unfit gives the default.
fn valid_value(control: &Control, saved: Option<&ParamValue>) -> ParamValue {
    match (&control.param, saved) {
        (HostParam::Number(_, quantity), Some(&ParamValue::F32(value))) if !value.is_nan() => {
            ParamValue::F32(value.clamp(*quantity.range.start(), *quantity.range.end()))
        }
        (HostParam::Choice(_, range), Some(&ParamValue::I32(index))) if range.contains(&index) => {
            ParamValue::I32(index)
        }
        (HostParam::Switch(_), Some(&ParamValue::Bool(on))) => ParamValue::Bool(on),
        (HostParam::Number(param, _), _) => ParamValue::F32(param.default_plain_value()),
        (HostParam::Choice(param, _), _) => ParamValue::I32(param.default_plain_value()),
        (HostParam::Switch(param), _) => ParamValue::Bool(param.default_plain_value()),
    }
}
