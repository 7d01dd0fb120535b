//! Mistakes in a job's output names, found before any work is done or any file is written.

use std::path::Path;

use crate::tables::has_extension;
use crate::{Error, check_distinct};

/// Extensions that promise a kind of content.
const PROMISES: [&str; 7] = ["PitchTier", "PointProcess", "TextGrid", "png", "json", "wav", "flac"];

/// Each output comes with the one extension among [`PROMISES`] that it may have.
pub fn check_outputs(input: &Path, outputs: &[(Option<&Path>, &str)]) -> Result<(), Error> {
    let mut places = Vec::new();
    for (path, own) in outputs.iter().filter_map(|&(path, own)| Some((path?, own))) {
        check_distinct(input, path)?;
        let (Some(name), false) = (path.file_name(), path.is_dir()) else {
            return Err(Error::write(path, "it is a folder"));
        };
        if own == "png" && !has_extension(path, own) {
            return Err(Error::write(path, "a plot is a PNG picture; end its name in .png"));
        }
        if own == "png" && !cfg!(feature = "plot") {
            return Err(Error::write(path, "this build has no plotting"));
        }
        if let Some(other) = PROMISES.iter().find(|&&other| other != own && has_extension(path, other)) {
            let or_csv = if matches!(own, "PitchTier" | "PointProcess") { " or .csv" } else { "" };
            let problem = format!("this output cannot be a .{other} file; end its name in .{own}{or_csv}");
            return Err(Error::write(path, problem));
        }
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let folder = folder.canonicalize().map_err(|cause| Error::write(path, cause))?;
        let place = path.canonicalize().unwrap_or_else(|_| folder.join(name));
        if places.contains(&place) {
            return Err(Error::write(path, "two outputs name this file; give each its own"));
        }
        places.push(place);
    }
    Ok(())
}
