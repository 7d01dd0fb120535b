//! A job's outputs that are text or pictures. Mistakes in their names are found before any work is done.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::destination::{Destination, check_holds_no_sound};
use super::names::{Content, has_extension};
use super::own;
use super::sparing::kept_warning;
use super::streams::{check_no_terminal, is_stream};
use super::temporary::{check_distinct, check_writable};
use crate::Error;

pub(crate) struct Outputs {
    overwrite: bool,
    /// A warning for each file that was kept under another name.
    pub warnings: Vec<String>,
}

impl Outputs {
    /// Checks the name and the place of each output that was asked for.
    pub fn check(input: &Path, outputs: &[(Option<&Path>, Content)], overwrite: bool) -> Result<Self, Error> {
        let mut places = Vec::new();
        for (path, content) in outputs.iter().filter_map(|&(path, content)| Some((path?, content))) {
            check_distinct(input, path)?;
            let place = check(path, content, overwrite).map_err(|cause| Error::write(path, cause))?;
            if place.is_some() && places.contains(&place) {
                return Err(Error::write(path, "two outputs name this file; give each its own"));
            }
            places.push(place);
        }
        Ok(Self { overwrite, warnings: Vec::new() })
    }

    /// Writes a file, whole or not at all. A file that is already there is kept under another name, unless a job wrote
    /// it.
    pub fn write(&mut self, path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Error> {
        let attempt = || {
            let destination = Destination::filled(path, write)?;
            let is_precious = !self.overwrite && destination.would_lose(path) && !own::is_own(path);
            destination.deliver_sparing(path, is_precious)
        };
        let kept = attempt().map_err(|cause| Error::write(path, cause))?;
        self.warnings.extend(kept.map(|kept| kept_warning(path, &kept)));
        Ok(())
    }
}

/// Checks one output, and gives its canonical path. `None` for a stream, which takes any number of outputs.
fn check(path: &Path, content: Content, overwrite: bool) -> io::Result<Option<PathBuf>> {
    let (Some(name), false) = (path.file_name(), path.is_dir()) else {
        return Err(io::Error::other("it is a folder"));
    };
    if content == Content::Picture {
        if !has_extension(path, "png") && !is_stream(path) {
            return Err(io::Error::other("a plot is a PNG picture; end its name in .png"));
        }
        if !cfg!(feature = "plot") {
            return Err(io::Error::other("this build has no plotting"));
        }
        check_no_terminal(path)?;
    }
    content.check_name(path)?;
    check_writable(path)?;
    let is_own_midi = || content == Content::Notes && !is_stream(path) && own::is_own(path);
    if !overwrite && !is_own_midi() {
        check_holds_no_sound(path)?;
    }
    if is_stream(path) {
        return Ok(None);
    }
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let folder = folder.canonicalize()?;
    Ok(Some(path.canonicalize().unwrap_or_else(|_| folder.join(name))))
}
