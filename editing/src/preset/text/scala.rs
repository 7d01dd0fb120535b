//! The `[scala]` table of a preset: the scale itself, so that the preset needs no other file.

use epiglot_engine::Scala;
use serde::Deserialize;
use toml::Value;

use super::error::PresetError;

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table with the scale's name and cents; a preset holds no path")]
struct ScalaTable {
    #[serde(default)]
    name: String,
    cents: Vec<f64>,
}

/// Reads the value of the key `scala`.
pub fn read(value: Value) -> Result<Scala, PresetError> {
    let table: ScalaTable = value.try_into().map_err(|cause| PresetError::value("scala", cause))?;
    Scala::new(table.name, table.cents).map_err(|cause| PresetError::value("scala", cause))
}

/// The scale as the text of a `[scala]` table.
pub fn table(scala: &Scala) -> String {
    format!("\n[scala]\nname = {}\ncents = {:?}\n", Value::from(scala.name()), scala.cents())
}
