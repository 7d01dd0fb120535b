//! One parameter as one line of a preset.

use epiglot_engine::{Parameter, ParameterKind, Settings};
use toml::Value;

use super::PresetError;

/// Sets the parameter `id`. It takes whatever its flag takes.
pub fn read(id: &str, value: &Value, settings: &mut Settings) -> Result<(), PresetError> {
    let parameter = Parameter::find(id).ok_or_else(|| PresetError::UnknownKey(id.to_owned()))?;
    let typed = value.as_str().map_or_else(|| value.to_string(), str::to_owned);
    parameter.set(settings, parameter.parse(&typed).map_err(|cause| PresetError::value(id, cause))?);
    Ok(())
}

/// The parameter's line, with the value as the engine would hold it, so that it can always be read back.
pub fn line(parameter: &Parameter, settings: &Settings) -> String {
    let mut held = *settings;
    parameter.set(&mut held, parameter.get(settings));
    let (id, value) = (parameter.id, parameter.get(&held));
    match &parameter.kind {
        ParameterKind::Number(quantity) if quantity.unit.is_empty() => format!("{id} = {value}\n"),
        ParameterKind::Number(quantity) => format!("{id} = {value} # {}\n", quantity.unit),
        ParameterKind::Choice(names) => format!("{id} = {}\n", Value::from(names[value as usize].to_lowercase())),
        ParameterKind::Switch => format!("{id} = {}\n", value > 0.5),
    }
}
