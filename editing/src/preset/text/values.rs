//! One parameter as one line of a preset.

use epiglot_engine::internal::FIRST_ROWS;
use epiglot_engine::{PARAMETERS, Parameter, ParameterKind, Settings};
use toml::Value;

use super::error::PresetError;

/// Sets the parameter `id` to `value`, which may be whatever the parameter's flag takes.
pub fn read(id: &str, value: &Value, settings: &mut Settings) -> Result<(), PresetError> {
    let parameter = Parameter::find(id).ok_or_else(|| PresetError::UnknownKey(id.to_owned()))?;
    let typed = value.as_str().map_or_else(|| value.to_string(), str::to_owned);
    parameter.set(settings, parameter.parse(&typed).map_err(|cause| PresetError::value(id, cause))?);
    Ok(())
}

/// Sets the allowed notes from `value`, which is what `--notes` takes or a list of names.
pub fn read_notes(value: &Value, settings: &mut Settings) -> Result<(), PresetError> {
    let text = |value: &Value| value.as_str().map_or_else(|| value.to_string(), str::to_owned);
    let typed = value.as_array().map_or_else(|| text(value), |names| Vec::from_iter(names.iter().map(text)).join(","));
    settings.set_notes(&typed).map_err(|cause| PresetError::value("notes", cause))
}

/// The parameters' lines. One that release 0.1 lacks is written only where it matters, so that 0.1 still reads a sound
/// that it can play.
pub fn lines(settings: &Settings, has_scala: bool) -> String {
    let matters = |parameter: &&Parameter| {
        parameter.get(settings) != parameter.default_value() || has_scala && parameter.id == "notes-from"
    };
    let (first, later) = PARAMETERS.split_at(FIRST_ROWS);
    first.iter().chain(later.iter().filter(matters)).map(|parameter| line(parameter, settings)).collect()
}

/// The parameter's line, with the value as the engine would hold it, so that it can always be read back.
fn line(parameter: &Parameter, settings: &Settings) -> String {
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
