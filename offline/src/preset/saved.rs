//! The user's own presets, which the editor saves: where they are kept, and how they are named.

use std::fs;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use epiglot_editing::preset::{Names, lookup};

use super::file::Preset;
use crate::Error;
use crate::writer::has_extension;

/// The file names that Windows keeps for devices, without their digits.
const RESERVED_NAMES: [&str; 6] = ["con", "prn", "aux", "nul", "com", "lpt"];

/// Where this user's presets are kept.
pub fn user_folder() -> Option<PathBuf> {
    Some(dirs::config_dir()?.join("Epiglot").join("presets"))
}

/// The presets' files, in the order of their names. A folder that is not there has none.
pub fn files(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let entries = match fs::read_dir(folder) {
        Err(cause) if cause.kind() == ErrorKind::NotFound => return Ok(Vec::new()),
        entries => entries?,
    };
    let mut paths: Vec<PathBuf> = entries.flatten().map(|entry| entry.path()).collect();
    paths.retain(|path| has_extension(path, "toml"));
    paths.sort();
    Ok(paths)
}

/// A new file for a preset. Names that differ only in signs or case would share a file, so later ones are numbered.
pub fn free_path(folder: &Path, name: &str) -> PathBuf {
    let safe = |letter: char| if letter.is_alphanumeric() { letter } else { '-' };
    let stem: String = name.to_lowercase().chars().map(safe).collect();
    let is_reserved = RESERVED_NAMES.contains(&stem.trim_end_matches(|letter: char| letter.is_ascii_digit()));
    let mut path = folder.join(format!("{stem}{}.toml", if is_reserved { "-1" } else { "" }));
    let mut number = 1;
    while path.symlink_metadata().is_ok() {
        number += 1;
        path = folder.join(format!("{stem}-{number}.toml"));
    }
    path
}

/// The files whose own names are `name`, whatever its case, spaces, hyphens and underscores.
pub fn files_named(folder: &Path, name: &str) -> Vec<PathBuf> {
    let paths = files(folder).unwrap_or_default();
    lookup(name, &paths, |path| Names { menu: None, file: Some(path) }).into_iter().cloned().collect()
}

/// The saved preset that `name` fits best, by its name in the menu or its file's. A name that fits several equally
/// is refused.
pub fn find(folder: &Path, name: &str) -> Result<Option<Preset>, Error> {
    // A damaged file has no name in the menu, and is told of only if its file is the one that was asked for.
    let named = |path: PathBuf| (Preset::load(&path).ok().map(|preset| preset.name), path);
    let saved = Vec::from_iter(files(folder).map_err(|cause| Error::read(folder, cause))?.into_iter().map(named));
    match lookup(name, &saved, |(menu, path)| Names { menu: menu.as_deref(), file: Some(path) })[..] {
        [(_, one), (_, other), ..] => {
            let problem = format!("'{name}' fits both it and {}; give one's file in its place", other.display());
            Err(Error::read(one, problem))
        }
        [(_, only)] => Preset::load(only).map(Some),
        [] => Ok(None),
    }
}
