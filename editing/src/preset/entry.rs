//! A preset as a menu lists it.

use std::path::PathBuf;
use std::sync::Arc;

use super::purpose::Purpose;
use super::sound::Preset;

/// A preset, with where it came from.
pub struct Entry {
    /// The sound and its name.
    pub preset: Preset,
    /// The preset's file, if that is in the user's folder.
    pub path: Option<PathBuf>,
    /// The group of the menu in which the preset is listed.
    pub purpose: Purpose,
    is_built_in: bool,
}

impl Entry {
    /// An entry for a preset of the user's. One that is not in their folder has no `path`.
    pub(crate) fn own(preset: Preset, path: Option<PathBuf>) -> Arc<Self> {
        Arc::new(Self { purpose: Purpose::of(&preset.settings), preset, path, is_built_in: false })
    }

    /// An entry for a preset that came with Epiglot.
    pub(crate) fn built_in(preset: Preset) -> Arc<Self> {
        Arc::new(Self { purpose: Purpose::of(&preset.settings), preset, path: None, is_built_in: true })
    }

    /// Whether the preset is the user's, and did not come with Epiglot.
    pub fn is_own(&self) -> bool {
        !self.is_built_in
    }

    /// Whether `other` is the same line of the menu, even if the folder has been read again in between.
    pub fn is(&self, other: &Self) -> bool {
        self.path == other.path && self.is_built_in == other.is_built_in && self.preset.name == other.preset.name
    }
}
