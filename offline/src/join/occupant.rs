//! The file that is already at a join's output. The output is named first, so it is the first recording whenever a
//! name was forgotten, and only an earlier join's result is known not to be one.

use std::fs;
use std::path::{Path, PathBuf};

use crate::Error;
use crate::writer::{Stamp, has_content};

/// Joins that start with the same recording are one job, whose list may have grown.
pub fn stamp(inputs: &[PathBuf]) -> Stamp {
    let first = inputs.first().and_then(|input| input.file_name()).unwrap_or_default();
    Stamp::Join(crc32fast::hash(first.as_encoded_bytes()))
}

/// Refuses the first of some numbered takes, which `take*.wav` puts in the output's place.
pub fn check(output: &Path, inputs: &[PathBuf]) -> Result<(), Error> {
    let series = |path: &Path| path.to_string_lossy().replace(|character: char| character.is_ascii_digit(), "");
    let is_take = has_content(output) && inputs.first().is_some_and(|first| series(first) == series(output));
    if is_take && !matches!(Stamp::of(output), Some(Stamp::Join(_))) {
        return Err(Error::OutputAmongTakes(output.to_owned()));
    }
    Ok(())
}

/// Whether the file at `output` must outlive the join.
pub fn is_precious(output: &Path, inputs: &[PathBuf]) -> bool {
    has_content(output)
        && match Stamp::of(output) {
            // Chapters that were each joined from takes may be joined in their turn.
            Some(earlier @ Stamp::Join(_)) => earlier != stamp(inputs) && could_be_wildcard(output, inputs),
            _ => true,
        }
}

/// Whether these are, in a shell's order, all the files of one folder that start and end as they do.
fn could_be_wildcard(output: &Path, inputs: &[PathBuf]) -> bool {
    let name = |path: &Path| path.file_name().unwrap_or_default().to_string_lossy().into_owned();
    let names: Vec<_> = std::iter::once(name(output)).chain(inputs.iter().map(|input| name(input))).collect();
    if inputs.iter().any(|input| input.parent() != output.parent()) || !is_in_order(&names) {
        return false;
    }
    let first = &names[0];
    let mut starts = first.char_indices().rev().map(|(index, _)| &first[..index]);
    let start = starts.find(|start| names.iter().all(|name| name.starts_with(start))).unwrap_or_default();
    // Whole words only: nobody joins `*t.wav`.
    let mut ends = first.match_indices(|letter: char| !letter.is_alphanumeric()).map(|(index, _)| &first[index..]);
    let end = ends.find(|end| names.iter().all(|name| name.ends_with(end))).unwrap_or_default();
    let files = fs::read_dir(output.with_file_name(".")).into_iter().flatten().flatten().map(|file| name(&file.path()));
    files
        .filter(|file| !file.starts_with('.') && file.starts_with(start) && file.ends_with(end))
        .all(|file| names.contains(&file))
}

/// Some locales pass over case, and some over punctuation too.
fn is_in_order(names: &[String]) -> bool {
    let letters = |name: &String| name.to_lowercase().replace(|letter: char| !letter.is_alphanumeric(), "");
    names.is_sorted() || names.is_sorted_by_key(|name| name.to_lowercase()) || names.is_sorted_by_key(letters)
}
