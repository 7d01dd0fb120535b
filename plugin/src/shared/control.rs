//! One parameter as the host sees it. No parameter is smoothed here, because the engine smooths its own settings.

use std::collections::HashMap;
use std::ops::RangeInclusive;
use std::sync::{Arc, LazyLock};

use epiglot_editing::number;
use epiglot_engine::{PARAMETERS, Parameter, ParameterKind, Quantity};
use nice_plug::prelude::*;

const BYPASS_ID: &str = "bypass";

/// Each unit with a space before it, since the framework wants that space in a `'static` string.
static SPACED_UNITS: LazyLock<HashMap<&str, String>> = LazyLock::new(|| {
    let units = PARAMETERS.iter().filter_map(|row| match &row.kind {
        ParameterKind::Number(Quantity { unit, .. }) if !unit.is_empty() => Some((*unit, format!(" {unit}"))),
        _ => None,
    });
    units.collect()
});

pub struct Control {
    pub id: &'static str,
    pub param: HostParam,
}

/// The framework's parameter behind a control.
pub enum HostParam {
    Number(FloatParam, &'static Quantity),
    /// A name's index, or a whole number.
    Choice(IntParam, RangeInclusive<i32>),
    Switch(BoolParam),
}

impl HostParam {
    fn non_automatable(self) -> Self {
        match self {
            Self::Number(param, quantity) => Self::Number(param.non_automatable(), quantity),
            Self::Choice(param, range) => Self::Choice(param.non_automatable(), range),
            Self::Switch(param) => Self::Switch(param.non_automatable()),
        }
    }
}

impl Control {
    /// The control for a row of the engine's table.
    pub fn new(row: &'static Parameter) -> Self {
        let param = match &row.kind {
            ParameterKind::Number(quantity) if quantity.whole => {
                let (min, max) = (*quantity.range.start() as i32, *quantity.range.end() as i32);
                let param = IntParam::new(row.name, row.default_value() as i32, IntRange::Linear { min, max });
                let parse = |text: &str| Some(row.parse(text).ok()? as i32);
                HostParam::Choice(param.with_string_to_value(Arc::new(parse)), min..=max)
            }
            ParameterKind::Number(quantity) => HostParam::Number(number_param(row, quantity), quantity),
            ParameterKind::Choice(names) => {
                HostParam::Choice(choice_param(row.name, names, row.default_value() as i32), 0..=names.len() as i32 - 1)
            }
            ParameterKind::Switch => {
                let param = switch_param(row.name, row.default_value() > 0.5);
                HostParam::Switch(if row.id == BYPASS_ID { param.make_bypass() } else { param })
            }
        };
        let param = if row.automatable { param } else { param.non_automatable() };
        Self { id: row.id, param }
    }

    /// The present value, as [`Parameter::set`] takes it.
    pub fn value(&self) -> f32 {
        match &self.param {
            HostParam::Number(param, quantity) => number::exact(quantity, param.value(), param.default_plain_value()),
            HostParam::Choice(param, _) => param.value() as f32,
            HostParam::Switch(param) => f32::from(param.value()),
        }
    }

    /// The present value, without the host's modulation.
    pub fn unmodulated_value(&self) -> f32 {
        match &self.param {
            HostParam::Number(param, quantity) => {
                number::exact(quantity, param.unmodulated_plain_value(), param.default_plain_value())
            }
            HostParam::Choice(param, _) => param.unmodulated_plain_value() as f32,
            HostParam::Switch(param) => f32::from(param.unmodulated_plain_value()),
        }
    }

    /// The unmodulated value from 0 to 1. `None` for a choice or a switch, which cannot glide.
    pub fn position(&self) -> Option<f32> {
        let HostParam::Number(param, _) = &self.param else { return None };
        Some(param.unmodulated_normalized_value())
    }

    /// `value` as the host takes it, from 0 to 1.
    pub fn normalized(&self, value: f32) -> f32 {
        match &self.param {
            HostParam::Number(param, _) => param.preview_normalized(value),
            HostParam::Choice(param, _) => param.preview_normalized(value as i32),
            HostParam::Switch(param) => param.preview_normalized(value > 0.5),
        }
    }

    pub fn begin_gesture(&self, gui: &dyn GuiContextInner) {
        // SAFETY: the pointer leads into the plugin's parameters, which outlive its window.
        unsafe { gui.raw_begin_set_parameter(self.as_ptr()) }
    }

    pub fn set(&self, normalized: f32, gui: &dyn GuiContextInner) {
        // SAFETY: as in `begin_gesture`.
        unsafe { gui.raw_set_parameter_normalized(self.as_ptr(), normalized) }
    }

    pub fn end_gesture(&self, gui: &dyn GuiContextInner) {
        // SAFETY: as in `begin_gesture`.
        unsafe { gui.raw_end_set_parameter(self.as_ptr()) }
    }

    pub fn set_in_one_gesture(&self, normalized: f32, gui: &dyn GuiContextInner) {
        self.begin_gesture(gui);
        self.set(normalized, gui);
        self.end_gesture(gui);
    }

    pub fn is_automatable(&self) -> bool {
        // SAFETY: the pointer is used while `self` is borrowed.
        !unsafe { self.as_ptr().flags() }.contains(ParamFlags::NON_AUTOMATABLE)
    }

    pub fn is_choice(&self) -> bool {
        matches!(self.param, HostParam::Choice(..))
    }

    pub fn as_ptr(&self) -> ParamPtr {
        match &self.param {
            HostParam::Number(param, _) => param.as_ptr(),
            HostParam::Choice(param, _) => param.as_ptr(),
            HostParam::Switch(param) => param.as_ptr(),
        }
    }
}

fn range(quantity: &Quantity) -> FloatRange {
    let (min, max) = (*quantity.range.start(), *quantity.range.end());
    if quantity.logarithmic {
        FloatRange::Skewed { min, max, factor: number::skew(quantity) }
    } else {
        FloatRange::Linear { min, max }
    }
}

fn number_param(row: &'static Parameter, quantity: &'static Quantity) -> FloatParam {
    FloatParam::new(row.name, row.default_value(), range(quantity))
        .with_unit(SPACED_UNITS.get(quantity.unit).map_or("", String::as_str))
        .with_value_to_string(Arc::new(|value| number::text(quantity, value)))
        .with_string_to_value(Arc::new(|text| row.parse(text).ok()))
}

/// A parameter whose value is an index into `names`, and is shown and typed as that name.
pub fn choice_param(name: &str, names: &'static [&'static str], default: i32) -> IntParam {
    IntParam::new(name, default, IntRange::Linear { min: 0, max: names.len() as i32 - 1 })
        .with_value_to_string(Arc::new(|index| names.get(index as usize).copied().unwrap_or_default().to_owned()))
        .with_string_to_value(Arc::new(|text| {
            names.iter().position(|name| name.eq_ignore_ascii_case(text.trim())).map(|index| index as i32)
        }))
}

pub fn switch_param(name: &str, default: bool) -> BoolParam {
    // Every switch takes the same words for on and off, so Bypass's parser serves all.
    let parse = |text: &str| Some(Parameter::find(BYPASS_ID)?.parse(text).ok()? > 0.5);
    BoolParam::new(name, default).with_string_to_value(Arc::new(parse))
}
