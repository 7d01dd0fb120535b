//! Where the user's own presets are kept. This crate opens no file, so the program around it supplies the store.

use std::path::{Path, PathBuf};

use super::sound::Preset;

/// A folder of presets that never loses one. An error is a sentence for the user.
pub trait PresetStore: Send {
    /// The presets with their files, and a sentence for each file that could not be read.
    fn read(&self) -> (Vec<(Preset, PathBuf)>, Vec<String>);

    /// Writes `preset` over the file `replaced`, or else to a file that is not there yet. Gives the file.
    fn save(&self, preset: &Preset, replaced: Option<PathBuf>) -> Result<PathBuf, String>;

    /// Gives the preset in `path` another name. Gives its new file.
    fn rename(&self, path: &Path, name: &str) -> Result<PathBuf, String>;

    /// Takes the preset in `path` off the list. Gives the place where its file is kept.
    fn discard(&self, path: &Path) -> Result<PathBuf, String>;

    /// Makes the folder if it is not there, and gives it.
    fn make(&self) -> Result<&Path, String>;
}
