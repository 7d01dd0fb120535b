//! The user's presets: one TOML file each, in one folder. No file is ever lost: one that is deleted or replaced
//! moves to a folder within.

use std::error::Error;
use std::fs;
use std::path::{Path, PathBuf};

use epiglot_offline::Preset;
use epiglot_offline::internal::check_writable;
pub use epiglot_offline::internal::saved_presets::user_folder;
use epiglot_offline::internal::saved_presets::{files, free_path};

const DELETED: &str = "deleted";

/// The presets in the order of their files' names, and a message for each file that could not be read.
pub fn read(folder: &Path) -> (Vec<(Preset, PathBuf)>, Vec<String>) {
    let paths = match files(folder) {
        Ok(paths) => paths,
        Err(error) => return (Vec::new(), vec![format!("Cannot read {}: {error}", folder.display())]),
    };
    let (mut presets, mut problems) = (Vec::new(), Vec::new());
    for path in paths {
        match Preset::load(&path) {
            Ok(preset) => presets.push((preset, path)),
            Err(error) => {
                let file = path.file_name().unwrap_or_default();
                problems.push(format!("Cannot read {}: {}", file.display(), reason(&error)));
            }
        }
    }
    (presets, problems)
}

/// Writes over `replaced`, or else to a file that is not there yet. Gives the path.
pub fn save(folder: &Path, preset: &Preset, replaced: Option<PathBuf>) -> Result<PathBuf, String> {
    make(folder)?;
    if let Some(old) = replaced.as_ref().filter(|old| old.exists()) {
        check_writable(old).map_err(|error| format!("Cannot write {}: {error}", old.display()))?;
        fs::copy(old, place_in_bin(folder, old)?).map_err(|error| format!("Cannot keep {}: {error}", old.display()))?;
    }
    let path = replaced.unwrap_or_else(|| free_path(folder, &preset.name));
    preset.save(&path).map_err(|error| format!("Cannot write {}: {}", path.display(), reason(&error)))?;
    Ok(path)
}

/// Gives the new path.
pub fn rename(folder: &Path, path: &Path, name: &str) -> Result<PathBuf, String> {
    let mut preset =
        Preset::load(path).map_err(|error| format!("Cannot read {}: {}", path.display(), reason(&error)))?;
    name.clone_into(&mut preset.name);
    let renamed = save(folder, &preset, None)?;
    discard(folder, path).map(|_| renamed)
}

/// Gives the place where the file is kept.
pub fn discard(folder: &Path, path: &Path) -> Result<PathBuf, String> {
    let kept = place_in_bin(folder, path)?;
    fs::rename(path, &kept).map_err(|error| format!("Cannot move {}: {error}", path.display()))?;
    Ok(kept)
}

pub fn make(folder: &Path) -> Result<(), String> {
    fs::create_dir_all(folder).map_err(|error| format!("Cannot make {}: {error}", folder.display()))
}

fn place_in_bin(folder: &Path, path: &Path) -> Result<PathBuf, String> {
    let bin = folder.join(DELETED);
    make(&bin).map(|()| free_path(&bin, &path.file_stem().unwrap_or_default().to_string_lossy()))
}

/// The cause, on one line.
fn reason(error: &dyn Error) -> String {
    error.source().unwrap_or(error).to_string().split_whitespace().collect::<Vec<_>>().join(" ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_write_protected_preset_is_neither_replaced_nor_copied() {
        let (folder, mut preset) = (tempfile::tempdir().unwrap(), Preset::default());
        preset.name = "Mine".to_owned();
        let path = save(folder.path(), &preset, None).unwrap();
        let mut permissions = fs::metadata(&path).unwrap().permissions();
        permissions.set_readonly(true);
        fs::set_permissions(&path, permissions).unwrap();
        assert!(save(folder.path(), &preset, Some(path)).unwrap_err().contains("write-protected"));
        assert!(!folder.path().join(DELETED).exists());
    }
}
