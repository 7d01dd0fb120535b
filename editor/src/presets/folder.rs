//! The user's presets: one TOML file each, in one folder.

use std::error::Error;
use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use epiglot_offline::Preset;

/// Where this user's presets are kept.
pub fn user_folder() -> Option<PathBuf> {
    Some(dirs::config_dir()?.join("Epiglot").join("presets"))
}

/// The presets in the order of their files' names, and a message for each file that could not be read.
pub fn read(folder: &Path) -> (Vec<Preset>, Vec<String>) {
    let entries = match fs::read_dir(folder) {
        Ok(entries) => entries,
        Err(error) if error.kind() == ErrorKind::NotFound => return Default::default(),
        Err(error) => return (Vec::new(), vec![format!("Cannot read {}: {error}", folder.display())]),
    };
    let mut paths: Vec<PathBuf> = entries.flatten().map(|entry| entry.path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml")));
    paths.sort();
    let (mut presets, mut problems) = (Vec::new(), Vec::new());
    for path in paths {
        match Preset::load(&path) {
            Ok(preset) => presets.push(preset),
            Err(error) => {
                let file = path.file_name().unwrap_or_default();
                problems.push(format!("Cannot read {}: {}", file.display(), reason(&error)));
            }
        }
    }
    (presets, problems)
}

/// Where a preset of this name is saved.
pub fn path(folder: &Path, name: &str) -> PathBuf {
    let safe = |letter: char| if letter.is_alphanumeric() { letter } else { '-' };
    folder.join(name.to_lowercase().chars().map(safe).collect::<String>() + ".toml")
}

pub fn save(folder: &Path, preset: &Preset) -> Result<(), String> {
    fs::create_dir_all(folder).map_err(|error| format!("Cannot make {}: {error}", folder.display()))?;
    let path = path(folder, &preset.name);
    preset.save(&path).map_err(|error| format!("Cannot write {}: {}", path.display(), reason(&error)))
}

/// The cause, on one line.
fn reason(error: &dyn Error) -> String {
    error.source().unwrap_or(error).to_string().split_whitespace().collect::<Vec<_>>().join(" ")
}
