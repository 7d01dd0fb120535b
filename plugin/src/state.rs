//! Saved state: plain values by parameter id, stamped by the framework with the version that wrote them.
//!
//! Ids never change and a choice only gains names at its end, so every version reads every other's parameters. The
//! curves are one field that holds a preset's text, and so carry the version of that format.

use std::collections::BTreeMap;

use epiglot_engine::Curves;
use epiglot_offline::Preset;
use nice_plug::plugin::ParamValue;
use nice_plug::prelude::*;

use crate::control::{Control, HostParam};
use crate::params::EpiglotParams;

const CURVES_FIELD: &str = "curves";
pub const SIZE_FIELD: &str = "size";

/// What is saved beside the parameters.
pub fn fields(curves: Curves) -> BTreeMap<String, String> {
    let mut preset = Preset::default();
    preset.curves = curves;
    BTreeMap::from([(CURVES_FIELD.to_owned(), preset.to_text())])
}

/// The saved curves, if they are there and can be read.
pub fn curves(fields: &BTreeMap<String, String>) -> Option<Curves> {
    Preset::from_text(fields.get(CURVES_FIELD)?).ok().map(|preset| preset.curves)
}

/// Gives every parameter a value that it can take, or empties a state whose curves cannot be read, so that loading it
/// changes nothing.
///
/// The framework would leave a parameter that an older state lacks as it happens to be, and checks no range.
pub fn repair(state: &mut PluginState) {
    if !state.fields.contains_key(CURVES_FIELD) {
        state.fields.extend(fields(Curves::default()));
    } else if curves(&state.fields).is_none() {
        state.params.clear();
        state.fields.clear();
        return;
    }
    let params = EpiglotParams::default();
    let values = params.controls().map(|control| (control.id.to_owned(), held(control, state.params.get(control.id))));
    state.params = values.collect();
}

fn held(control: &Control, saved: Option<&ParamValue>) -> ParamValue {
    match (&control.param, saved) {
        (HostParam::Number(_, quantity), Some(&ParamValue::F32(value))) if !value.is_nan() => {
            ParamValue::F32(value.clamp(*quantity.range.start(), *quantity.range.end()))
        }
        (HostParam::Choice(_, names), Some(&ParamValue::I32(index))) if (0..names.len() as i32).contains(&index) => {
            ParamValue::I32(index)
        }
        (HostParam::Switch(_), Some(&ParamValue::Bool(on))) => ParamValue::Bool(on),
        (HostParam::Number(param, _), _) => ParamValue::F32(param.default_plain_value()),
        (HostParam::Choice(param, _), _) => ParamValue::I32(param.default_plain_value()),
        (HostParam::Switch(param), _) => ParamValue::Bool(param.default_plain_value()),
    }
}
