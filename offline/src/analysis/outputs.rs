//! Mistakes in a job's output names, found before any work is done or any file is written.

use std::io;
use std::path::{Path, PathBuf};

use crate::tables::has_extension;
use crate::writer::{Content, check_holds_no_sound, check_no_terminal, is_stream};
use crate::{Error, check_distinct};

pub fn check_outputs(input: &Path, outputs: &[(Option<&Path>, Content)]) -> Result<(), Error> {
    let mut places = Vec::new();
    for (path, content) in outputs.iter().filter_map(|&(path, content)| Some((path?, content))) {
        check_distinct(input, path)?;
        let place = check(path, content).map_err(|cause| Error::write(path, cause))?;
        if place.is_some() && places.contains(&place) {
            return Err(Error::write(path, "two outputs name this file; give each its own"));
        }
        places.push(place);
    }
    Ok(())
}

/// The file's one true name, or `None` for a stream, which takes any number of outputs.
fn check(path: &Path, content: Content) -> io::Result<Option<PathBuf>> {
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
    check_holds_no_sound(path)?;
    if is_stream(path) {
        return Ok(None);
    }
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let folder = folder.canonicalize()?;
    Ok(Some(path.canonicalize().unwrap_or_else(|_| folder.join(name))))
}
