//! The released `Preset`, which is `epiglot-editing`'s with two more methods: `load` and `save`.
//!
//! Only a type's own crate can give it methods, and `epiglot-editing` opens no file. So this is a type of its own, with
//! the same fields, which converts both ways. All that is not a matter of files is done by the other type.

use std::path::Path;

use epiglot_editing::preset::{self as editing, PresetError};
use epiglot_engine::{Curves, Settings};

use crate::writer::write_whole;
use crate::{Error, text};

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

impl Preset {
    /// Reads TOML whose keys are the parameters' ids.
    pub fn from_text(text: &str) -> Result<Self, PresetError> {
        editing::Preset::from_text(text).map(Self::from)
    }

    /// Text from which [`from_text`](Self::from_text) gives back this very preset.
    pub fn to_text(&self) -> String {
        editing::Preset::from(self.clone()).to_text()
    }

    /// The built-in presets, in the order of a menu.
    pub fn built_in() -> Vec<Self> {
        editing::Preset::built_in().into_iter().map(Self::from).collect()
    }

    /// The built-in preset of this name, whatever its case, spaces, hyphens and underscores.
    pub fn find(name: &str) -> Option<Self> {
        editing::Preset::find(name).map(Self::from)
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

#[doc(hidden)]
impl From<editing::Preset> for Preset {
    fn from(editing::Preset { name, settings, curves }: editing::Preset) -> Self {
        Self { name, settings, curves }
    }
}

#[doc(hidden)]
impl From<Preset> for editing::Preset {
    fn from(Preset { name, settings, curves }: Preset) -> Self {
        Self { name, settings, curves }
    }
}
