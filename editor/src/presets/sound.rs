//! The host's settings and curves as a preset. Bypass and the latency are no part of a sound.

use epiglot_engine::{CurveError, PARAMETERS, ParameterKind};
use epiglot_offline::Preset;

use crate::host::Host;
use crate::number;

/// The present sound, without a name.
pub fn of(host: &dyn Host) -> Preset {
    let mut preset = Preset::default();
    preset.settings = host.settings();
    preset.settings.bypass = false;
    preset.curves = host.curves();
    preset
}

/// A parameter that already has its value is left alone, so that the host writes no automation for it.
pub fn apply(preset: &Preset, host: &dyn Host) -> Result<(), CurveError> {
    host.set_curves(preset.curves.clone())?;
    for parameter in PARAMETERS.iter().filter(|parameter| parameter.id != "bypass") {
        let mut value = parameter.get(&preset.settings);
        if let ParameterKind::Number(quantity) = &parameter.kind {
            let live = value.clamp(*quantity.range.start(), *quantity.range.end());
            value = number::exact(quantity, live, parameter.default_value());
        }
        if value != host.value(parameter) {
            host.begin_gesture(parameter);
            host.set_value(parameter, value);
            host.end_gesture(parameter);
        }
    }
    Ok(())
}
