//! Settings and curves under a name, as the text that the plugin and the command line share.

#[path = "batches.rs"]
mod batches;
#[path = "../built_in.rs"]
mod built_in;
#[path = "curves.rs"]
mod curves;
#[path = "../../../../offline/src/preset/saved.rs"]
pub mod saved;
#[path = "scala.rs"]
mod scala;
#[path = "values.rs"]
mod values;

use std::path::Path;

use epiglot_engine::{Curves, NotesFrom, Settings};
use toml::{Table, Value};

use self::batches::Batches;
use crate::Error;
use crate::text::{self, LineError};
use crate::writer::write_whole;

/// The version of the format that is written, and the newest that is read.
const VERSION: i64 = 1;

/// Everything that makes up a sound. What a preset's text leaves out has its default.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Preset {
    /// What a menu calls it.
    pub name: String,
    /// The parameters.
    pub settings: Settings,
    /// The curves and the Scala scale.
    pub curves: Curves,
}

/// Text that is no preset.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum PresetError {
    /// It is not TOML. The message names the line.
    #[error("{0}")]
    Syntax(String),
    /// It does not say which version of the format it is in.
    #[error("a preset starts with 'version = {VERSION}'")]
    NoVersion,
    /// A later Epiglot wrote it.
    #[error("the preset has version {0}, and this Epiglot reads up to version {VERSION}; update Epiglot")]
    NewerVersion(i64),
    /// A key is no parameter's id.
    #[error("unknown key '{0}'")]
    UnknownKey(String),
    /// A value is of the wrong kind or out of range.
    #[error("{key}: {problem}")]
    Value {
        /// Where it stands.
        key: String,
        /// What is wrong with it.
        problem: String,
    },
}

impl PresetError {
    /// In one line. The parser's own message repeats the faulty line, however long that is and whatever it holds.
    fn syntax(text: &str, cause: &toml::de::Error) -> Self {
        let before = text.bytes().take(cause.span().map_or(0, |span| span.start));
        let line = 1 + before.filter(|&byte| byte == b'\n').count();
        Self::Syntax(LineError::new(line, cause.message()).to_string())
    }

    fn value(key: &str, problem: impl ToString) -> Self {
        Self::Value { key: key.to_owned(), problem: problem.to_string().trim().replace('\n', " ") }
    }
}

impl Preset {
    /// Reads TOML whose keys are the parameters' ids.
    pub fn from_text(text: &str) -> Result<Self, PresetError> {
        let (mut batches, text) = Batches::take_from(text)?;
        let mut table = text.parse::<Table>().map_err(|cause| PresetError::syntax(&text, &cause))?;
        // First, because a newer version explains whatever else is not understood.
        match table.remove("version").ok_or(PresetError::NoVersion)? {
            Value::Integer(1..=VERSION) => {}
            Value::Integer(newer) if newer > VERSION => return Err(PresetError::NewerVersion(newer)),
            other => return Err(PresetError::value("version", format!("{other} is not a whole number from 1 up"))),
        }
        let mut preset = Self::default();
        // Before the other keys, which may say otherwise.
        let scala = table.remove("scala").map(scala::read).transpose()?;
        if scala.is_some() {
            preset.settings.notes_from = NotesFrom::Scala;
        }
        if let Some(notes) = table.remove("notes") {
            values::read_notes(&notes, &mut preset.settings)?;
        }
        for (key, value) in table {
            match (key.as_str(), value) {
                ("name", Value::String(name)) => preset.name = name,
                ("name", other) => return Err(PresetError::value("name", format!("{other} is not text in quotes"))),
                ("curves", value) => preset.curves = curves::read(value, &mut batches)?,
                (id, value) => values::read(id, &value, &mut preset.settings)?,
            }
        }
        preset.curves.scala = scala;
        Ok(preset)
    }

    /// Text from which [`from_text`](Self::from_text) gives back this very preset.
    pub fn to_text(&self) -> String {
        let values = values::lines(&self.settings, self.curves.scala.is_some());
        let scala = self.curves.scala.as_ref().map(scala::table).unwrap_or_default();
        let name = Value::from(self.name.as_str());
        format!("version = {VERSION}\nname = {name}\n\n{values}{}{scala}", curves::tables(&self.curves))
    }

    /// Reads a file. A preset without a name takes the file's.
    pub fn load(path: &Path) -> Result<Self, Error> {
        let mut preset = Self::from_text(&text::read(path)?).map_err(|cause| Error::read(path, cause))?;
        if preset.name.is_empty() {
            preset.name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        }
        Ok(preset)
    }

    /// Writes a file, whole or not at all.
    pub fn save(&self, path: &Path) -> Result<(), Error> {
        write_whole(path, |file| file.write_all(self.to_text().as_bytes()))
    }
}
