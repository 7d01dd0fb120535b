//! The file that is already at a join's output. The output is named first, so it is the first recording whenever a
//! name was forgotten, and only an earlier join's result is known not to be one.

use std::fs;
use std::path::{Path, PathBuf};

use crate::writer::{Stamp, has_content};

pub fn stamp(inputs: &[PathBuf]) -> Stamp {
    let mut names = crc32fast::Hasher::new();
    inputs.iter().filter_map(|input| input.file_name()).for_each(|name| names.update(name.as_encoded_bytes()));
    Stamp::Join(names.finalize())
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

/// Whether these are, in order, all the files of one folder that start and end as they do.
fn could_be_wildcard(output: &Path, inputs: &[PathBuf]) -> bool {
    let name = |path: &Path| path.file_name().unwrap_or_default().to_string_lossy().to_lowercase().into_bytes();
    let (first, others): (_, Vec<_>) = (name(output), inputs.iter().map(|input| name(input)).collect());
    if inputs.iter().any(|input| input.parent() != output.parent()) || others.iter().any(|other| *other < first) {
        return false;
    }
    let all_have = |part: &[u8], has: fn(&[u8], &[u8]) -> bool| others.iter().all(|other| has(other, part));
    let start = (0..=first.len()).rev().map(|end| &first[..end]).find(|part| all_have(part, <[u8]>::starts_with));
    let end = (0..=first.len()).map(|start| &first[start..]).find(|part| all_have(part, <[u8]>::ends_with));
    let matches = |name: &Vec<u8>| {
        !name.starts_with(b".") && name.starts_with(start.unwrap_or_default()) && name.ends_with(end.unwrap_or_default())
    };
    let files = fs::read_dir(output.with_file_name(".")).into_iter().flatten().flatten();
    files.map(|file| name(&file.path())).filter(matches).all(|name| name == first || others.contains(&name))
}
