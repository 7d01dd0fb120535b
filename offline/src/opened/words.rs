//! A recording's words, from a TextGrid or another label file.

use std::path::{Path, PathBuf};

use epiglot_editing::jobs::align::{Label, Tier};

use crate::{Error, labels};

/// The endings of label files. A plain text comes last, as it may as well be a transcript without times.
pub const WORD_FILE_ENDINGS: [&str; 4] = ["TextGrid", "textgrid", "lab", "txt"];
/// The list of what aligners and people call a tier of words, in lower case.
const WORD_TIER_NAMES: [&str; 3] = ["word", "ort", "wort"];

/// The labels of the tier that holds the words: one that is named so, or else the coarsest that has several labels.
pub fn read_words(path: &Path) -> Result<Vec<Label>, Error> {
    let is_of_words = |tier: &Tier| {
        let name = tier.name.as_deref().unwrap_or_default().to_lowercase();
        name.split(|letter: char| !letter.is_alphabetic())
            .any(|part| WORD_TIER_NAMES.contains(&part.trim_end_matches('s')))
    };
    let rank = |tier: &Tier| (!is_of_words(tier), tier.labels.len() < 2, tier.labels.len());
    Ok(labels::read(path, None)?.into_iter().min_by_key(rank).map(|tier| tier.labels).unwrap_or_default())
}

/// The label file that has the name of `recording`, if there is one. A plain text counts only if it holds labels.
pub fn words_beside(recording: &Path) -> Option<PathBuf> {
    let holds_labels =
        |path: &PathBuf| path.extension().is_some_and(|ending| ending != "txt") || read_words(path).is_ok();
    WORD_FILE_ENDINGS
        .into_iter()
        .map(|ending| recording.with_extension(ending))
        .filter(|path| path.is_file())
        .find(holds_labels)
}
