//! Copies and removes files and whole folders.

use std::path::Path;
use std::{fs, io};

use anyhow::{Context, Result};

/// Copies `file` to `to` as a new file, since a host may have the old one loaded. Makes the folders on the way.
pub fn place(file: &Path, to: &Path) -> Result<()> {
    clear(to)?;
    fs::create_dir_all(to.parent().unwrap_or(to))?;
    fs::copy(file, to).map(drop).with_context(|| format!("cannot copy {} to {}", file.display(), to.display()))
}

/// Removes a file or a folder, if there is one.
pub fn clear(path: &Path) -> Result<()> {
    let removed = if path.is_dir() {
        fs::remove_dir_all(path)
    } else if path.exists() {
        fs::remove_file(path)
    } else {
        Ok(())
    };
    removed.with_context(|| format!("cannot remove {}", path.display()))
}

/// Copies a file, or a folder with all that is in it.
pub fn copy(from: &Path, to: &Path) -> io::Result<()> {
    if !from.is_dir() {
        return fs::copy(from, to).map(drop);
    }
    fs::create_dir(to)?;
    for entry in fs::read_dir(from)? {
        let name = entry?.file_name();
        copy(&from.join(&name), &to.join(&name))?;
    }
    Ok(())
}
