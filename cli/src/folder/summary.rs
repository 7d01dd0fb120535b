//! One line for all the files that share a fate, however many they are.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::listing::Listing;

/// The most files that are named for each extension, so that a thousand videos do not hide one recording.
const MOST_NAMES: usize = 5;

/// A warning for each reason to leave sound out.
pub fn passed_over(folder: &Path, listing: &Listing) -> impl Iterator<Item = String> {
    let reasons = [
        (&listing.unreadable, "for want of sound that can be read"),
        (&listing.misnamed, "for want of an audio extension"),
        (&listing.among_output, "as part of the output folder"),
        (&listing.linked_folders, "as a link to a folder"),
    ];
    reasons.into_iter().filter(|(files, _)| !files.is_empty()).map(move |(files, reason)| {
        let paths: Vec<_> = files.iter().map(|name| folder.join(name)).collect();
        format!("passed over, {reason}: {}", names(&paths))
    })
}

/// The warning that names the `files` which were moved out of the outputs' way, if there are any.
pub fn kept(mut files: Vec<PathBuf>) -> Option<String> {
    files.sort();
    let lead = "the output folder held files that are not known as earlier renders; they are kept as";
    (!files.is_empty()).then(|| format!("{lead} {}", names(&files)))
}

/// `files` as a list for a message, with only the first few of each extension.
pub fn names(files: &[PathBuf]) -> String {
    let mut kinds = BTreeMap::<_, Vec<_>>::new();
    for file in files {
        // An extension's digits are dropped, as `take.1` to `take.900` are one kind.
        let extension = file.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        kinds.entry(extension.trim_matches(char::is_numeric).to_owned()).or_default().push(file.display().to_string());
    }
    let some = |names: Vec<String>| match names.split_at_checked(MOST_NAMES) {
        Some((first, rest @ [_, ..])) => format!("{} and {} more like them", first.join(", "), rest.len()),
        _ => names.join(", "),
    };
    kinds.into_values().map(some).collect::<Vec<_>>().join(", ")
}
