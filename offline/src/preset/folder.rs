//! The user's presets: one TOML file each, in one folder. No file is ever lost: one that is deleted or replaced
//! moves to a folder within.

use std::error::Error;
use std::fs;
use std::path::{Path, PathBuf};

use epiglot_editing::preset::{self as editing, PresetStore};

use super::file::Preset;
use super::saved::{files, free_path};
use crate::writer::check_writable;

/// The folder within, to which deleted and replaced files move.
const DELETED: &str = "deleted";

/// The folder of the user's presets. It need not exist until one is saved.
pub struct PresetFolder(PathBuf);

impl PresetFolder {
    /// The store of a document whose presets are in `folder`.
    pub fn store(folder: PathBuf) -> Box<dyn PresetStore> {
        Box::new(Self(folder))
    }
}

impl PresetStore for PresetFolder {
    /// The presets with their files, in the order of the files' names, and a sentence for each that cannot be read.
    fn read(&self) -> (Vec<(editing::Preset, PathBuf)>, Vec<String>) {
        let paths = match files(&self.0) {
            Ok(paths) => paths,
            Err(error) => return (Vec::new(), vec![format!("Cannot read {}: {error}", self.0.display())]),
        };
        let (mut presets, mut problems) = (Vec::new(), Vec::new());
        for path in paths {
            match Preset::load(&path) {
                Ok(preset) => presets.push((preset.into(), path)),
                Err(error) => {
                    let file = path.file_name().unwrap_or_default();
                    problems.push(format!("Cannot read {}: {}", file.display(), reason(&error)));
                }
            }
        }
        (presets, problems)
    }

    fn save(&self, preset: &editing::Preset, replaced: Option<PathBuf>) -> Result<PathBuf, String> {
        let folder = self.make()?;
        if let Some(old) = replaced.as_ref().filter(|old| old.exists()) {
            check_writable(old).map_err(|error| format!("Cannot write {}: {error}", old.display()))?;
            fs::copy(old, place_in_bin(folder, old)?)
                .map_err(|error| format!("Cannot keep {}: {error}", old.display()))?;
        }
        let path = replaced.unwrap_or_else(|| free_path(folder, &preset.name));
        let saved = Preset::from(preset.clone()).save(&path);
        saved.map_err(|error| format!("Cannot write {}: {}", path.display(), reason(&error)))?;
        Ok(path)
    }

    fn rename(&self, path: &Path, name: &str) -> Result<PathBuf, String> {
        let mut preset =
            Preset::load(path).map_err(|error| format!("Cannot read {}: {}", path.display(), reason(&error)))?;
        name.clone_into(&mut preset.name);
        let renamed = self.save(&preset.into(), None)?;
        self.discard(path).map(|_| renamed)
    }

    fn discard(&self, path: &Path) -> Result<PathBuf, String> {
        let kept = place_in_bin(&self.0, path)?;
        fs::rename(path, &kept).map_err(|error| format!("Cannot move {}: {error}", path.display()))?;
        Ok(kept)
    }

    fn make(&self) -> Result<&Path, String> {
        make(&self.0).map(|()| self.0.as_path())
    }
}

fn make(folder: &Path) -> Result<(), String> {
    fs::create_dir_all(folder).map_err(|error| format!("Cannot make {}: {error}", folder.display()))
}

/// A free path in the folder of deleted presets for the file at `path`.
fn place_in_bin(folder: &Path, path: &Path) -> Result<PathBuf, String> {
    let bin = folder.join(DELETED);
    make(&bin).map(|()| free_path(&bin, &path.file_stem().unwrap_or_default().to_string_lossy()))
}

/// The cause of `error`, on one line.
fn reason(error: &dyn Error) -> String {
    error.source().unwrap_or(error).to_string().split_whitespace().collect::<Vec<_>>().join(" ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_write_protected_preset_is_neither_replaced_nor_copied() {
        let (folder, mut preset) = (tempfile::tempdir().unwrap(), editing::Preset::default());
        let store = PresetFolder(folder.path().to_owned());
        preset.name = "Mine".to_owned();
        let path = store.save(&preset, None).unwrap();
        let mut permissions = fs::metadata(&path).unwrap().permissions();
        permissions.set_readonly(true);
        fs::set_permissions(&path, permissions).unwrap();
        assert!(store.save(&preset, Some(path)).unwrap_err().contains("write-protected"));
        assert!(!folder.path().join(DELETED).exists());
    }
}
