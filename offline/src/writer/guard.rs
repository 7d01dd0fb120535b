//! Whether a job's sound may replace the file that is already at its output.
//!
//! Whenever a name was forgotten, as in `render *.wav`, a recording stands in the output's place, and only an earlier
//! result is known not to be one. A result is known by its stamp. Any other file is kept under a new name, or the job
//! is refused if the file looks like one of the takes.

use std::fs;
use std::path::{Path, PathBuf};

use super::sparing::{has_content, is_original};
use super::stamp::Stamp;
use super::temporary::check_writable;
use crate::Error;
use crate::length::Header;

/// How far a result's length may be from the one that its input implies.
const LENGTH_ERROR_SECONDS: f64 = 0.01;

/// Decides whether a job's sound may replace the file in its place.
pub struct Guard {
    pub(super) stamp: Stamp,
    /// The inputs and the output, in the order in which the command takes them.
    names: Vec<PathBuf>,
    overwrite: bool,
}

impl Guard {
    /// The guard for a file of a folder's render, whose name nobody chose.
    pub fn in_folder(overwrite: bool) -> Self {
        Self { stamp: Stamp::Folder, names: Vec::new(), overwrite }
    }

    /// The guard for an `output` that follows its `inputs` in the command. Refuses the last of some numbered takes.
    ///
    /// A script may well render `step1.wav` to `step2.wav`, and an earlier release left no stamp there. So a file that
    /// is as long as a result is only kept. `result_seconds` gives that length from an input's, if it is known.
    pub fn after(
        inputs: &[&Path],
        output: &Path,
        overwrite: bool,
        result_seconds: impl Fn(f64) -> Option<f64>,
    ) -> Result<Self, Error> {
        check_writable(output).map_err(|cause| Error::write(output, cause))?;
        let names: Vec<_> = inputs.iter().chain([&output]).map(|&name| name.to_owned()).collect();
        let is_no_result_of = |input: &&Path| {
            let wanted = Header::of(input).and_then(|header| result_seconds(header.seconds));
            wanted
                .zip(Header::of(output))
                .is_some_and(|(wanted, found)| (wanted - found.seconds).abs() > LENGTH_ERROR_SECONDS)
        };
        let is_take = !overwrite && inputs.iter().all(|input| is_next_take(output, input)) && could_be_wildcard(&names);
        if is_take && Stamp::of(output).is_none() && inputs.iter().all(is_no_result_of) {
            return Err(Error::OutputAmongTakes(output.to_owned()));
        }
        let is_of_result = inputs.first().is_some_and(|input| has_content(input) && Stamp::of(input).is_some());
        Ok(Self { stamp: Stamp::Named { is_of_result }, names, overwrite })
    }

    /// The guard for a join, whose `output` comes before its `inputs`. Refuses the first of some numbered takes.
    pub(crate) fn before(inputs: &[PathBuf], output: &Path, overwrite: bool) -> Result<Self, Error> {
        check_writable(output).map_err(|cause| Error::write(output, cause))?;
        let is_take = inputs.first().is_some_and(|first| is_next_take(output, first));
        if is_take && !overwrite && !matches!(Stamp::of(output), Some(Stamp::Join(_))) {
            return Err(Error::OutputAmongTakes(output.to_owned()));
        }
        // Joins that start with the same recording are one job, whose list may have grown.
        let first = inputs.first().and_then(|input| input.file_name()).unwrap_or_default();
        let stamp = Stamp::Join(crc32fast::hash(first.as_encoded_bytes()));
        Ok(Self { stamp, names: [&[output.to_owned()], inputs].concat(), overwrite })
    }

    /// Whether the file at `output` must outlive the job.
    pub(super) fn is_precious(&self, output: &Path) -> bool {
        if self.overwrite || !has_content(output) {
            return false;
        }
        if self.stamp == Stamp::Folder {
            return is_original(output);
        }
        match (self.stamp, Stamp::of(output)) {
            (Stamp::Named { is_of_result: false }, Some(Stamp::Named { .. })) => false,
            // A wildcard over a set of results, such as chapters that were each joined from takes, is a slip too.
            (Stamp::Named { .. }, Some(earlier)) | (_, Some(earlier @ Stamp::Join(_))) => {
                earlier != self.stamp && could_be_wildcard(&self.names)
            }
            _ => true,
        }
    }
}

/// Whether there is a file at `output` whose name differs from that of `input` only in digits.
fn is_next_take(output: &Path, input: &Path) -> bool {
    let series = |path: &Path| path.to_string_lossy().replace(|character: char| character.is_ascii_digit(), "");
    has_content(output) && series(input) == series(output)
}

/// Whether one wildcard could have given `paths`: they are, in a shell's order, all the files of one folder that start
/// and end as they do.
fn could_be_wildcard(paths: &[PathBuf]) -> bool {
    let name = |path: &Path| path.file_name().unwrap_or_default().to_string_lossy().into_owned();
    let names: Vec<_> = paths.iter().map(|path| name(path)).collect();
    if paths.iter().any(|path| path.parent() != paths[0].parent()) || !is_in_order(&names) {
        return false;
    }
    let first = &names[0];
    let mut starts = first.char_indices().rev().map(|(index, _)| &first[..index]);
    let start = starts.find(|start| names.iter().all(|name| name.starts_with(start))).unwrap_or_default();
    // Whole words only: nobody joins `*t.wav`.
    let mut ends = first.match_indices(|letter: char| !letter.is_alphanumeric()).map(|(index, _)| &first[index..]);
    let end = ends.find(|end| names.iter().all(|name| name.ends_with(end))).unwrap_or_default();
    let files = fs::read_dir(paths[0].with_file_name(".")).into_iter().flatten().flatten();
    files
        .map(|file| name(&file.path()))
        .filter(|file| !file.starts_with('.') && file.starts_with(start) && file.ends_with(end))
        .all(|file| names.contains(&file))
}

/// Whether a shell could have sorted `names` so. Some locales pass over case, and some over punctuation too.
fn is_in_order(names: &[String]) -> bool {
    let letters = |name: &String| name.to_lowercase().replace(|letter: char| !letter.is_alphanumeric(), "");
    names.is_sorted() || names.is_sorted_by_key(|name| name.to_lowercase()) || names.is_sorted_by_key(letters)
}
