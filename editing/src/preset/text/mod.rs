//! A preset as TOML: the text that the plugin, the app and the command share.

mod batches;
mod curves;
mod edits;
mod error;
mod note;
mod point;
mod scala;
mod values;

use epiglot_engine::NotesFrom;
use toml::{Table, Value};

use self::batches::Batches;
pub use self::error::PresetError;
use self::error::VERSION;
use super::sound::Preset;

impl Preset {
    /// Reads TOML whose keys are the parameters' ids.
    pub fn from_text(text: &str) -> Result<Self, PresetError> {
        let (mut batches, text) = Batches::take_from(text)?;
        let mut table = text.parse::<Table>().map_err(|cause| PresetError::syntax(&text, &cause))?;
        // The version is read first, because a newer one explains whatever else is not understood.
        match table.remove("version").ok_or(PresetError::NoVersion)? {
            Value::Integer(1..=VERSION) => {}
            Value::Integer(newer) if newer > VERSION => return Err(PresetError::NewerVersion(newer)),
            other => return Err(PresetError::value("version", format!("{other} is not a whole number from 1 up"))),
        }
        let mut preset = Self::default();
        // A scale implies `notes-from`, so it is read before the keys that may set that otherwise.
        let scala = table.remove("scala").map(scala::read).transpose()?;
        if scala.is_some() {
            preset.settings.notes_from = NotesFrom::Scala;
        }
        if let Some(notes) = table.remove("notes") {
            values::read_notes(&notes, &mut preset.settings)?;
        }
        let note_edits = table.remove("edits").map(edits::read).transpose()?;
        for (key, value) in table {
            match (key.as_str(), value) {
                ("name", Value::String(name)) => preset.name = name,
                ("name", other) => return Err(PresetError::value("name", format!("{other} is not text in quotes"))),
                ("curves", value) => preset.curves = curves::read(value, &mut batches)?,
                (id, value) => values::read(id, &value, &mut preset.settings)?,
            }
        }
        preset.curves.scala = scala;
        preset.curves.note_edits = note_edits.unwrap_or_default();
        Ok(preset)
    }

    /// The preset as TOML, from which [`from_text`](Self::from_text) gives back this very preset.
    pub fn to_text(&self) -> String {
        let values = values::lines(&self.settings, self.curves.scala.is_some());
        let scala = self.curves.scala.as_ref().map(scala::table).unwrap_or_default();
        let name = Value::from(self.name.as_str());
        let (curves, edits) = (curves::tables(&self.curves), edits::tables(&self.curves.note_edits));
        format!("version = {VERSION}\nname = {name}\n\n{values}{curves}{scala}{edits}")
    }
}
