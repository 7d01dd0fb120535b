//! Which files of a folder are rendered, and under what names.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use epiglot_offline::{AudioReader, Error, is_named_as_recording, is_original};
use walkdir::WalkDir;

/// The extensions of formats that can be written, so that such a recording's output keeps its name.
const WRITABLE_EXTENSIONS: [&str; 5] = ["wav", "wave", "bwf", "rf64", "flac"];
/// The other extensions that always mean sound. A file with one of either list counts as failed if it cannot be read,
/// whereas another, such as a video, need have no sound.
const OTHER_SOUND_EXTENSIONS: [&str; 8] = ["aif", "aiff", "aifc", "mp3", "ogg", "oga", "m4a", "aac"];

/// A folder's files, sorted by what becomes of them.
///
/// Paths are relative to the folder. Hidden files, earlier output and what is no recording are left out.
#[derive(Default)]
pub struct Listing {
    pub recordings: Vec<PathBuf>,
    /// Sound or video of a kind that is not read.
    pub unreadable: Vec<PathBuf>,
    /// Sound under a name that does not say so, which is most often a backup.
    pub misnamed: Vec<PathBuf>,
    /// Recordings in the output folder that are no earlier output.
    pub among_output: Vec<PathBuf>,
    pub linked_folders: Vec<PathBuf>,
    /// An error for each entry that could not be looked into.
    pub errors: Vec<Error>,
}

impl Listing {
    /// Lists all under `folder`. `output` is the output folder, relative to `folder`, if it lies within.
    pub fn of(folder: &Path, output: Option<&Path>) -> Self {
        let entries = WalkDir::new(folder).min_depth(1).sort_by_file_name().into_iter();
        let mut listing = Self::default();
        for entry in entries.filter_entry(|entry| !entry.file_name().as_encoded_bytes().starts_with(b".")) {
            match entry {
                Ok(entry) if entry.file_type().is_dir() => {}
                Ok(entry) => {
                    let name = entry.path().strip_prefix(folder).unwrap_or(entry.path());
                    if let Some(list) = listing.list_for(entry.path(), output.is_some_and(|own| name.starts_with(own)))
                    {
                        list.push(name.to_owned());
                    }
                }
                Err(cause) => listing.errors.push(unreadable(folder, cause.to_string())),
            }
        }
        // Sound files choose their names first, so that a video beside a recording does not take its output's.
        listing.recordings.sort_by_key(|name| !is_always_sound(name));
        listing
    }

    /// The list in which the file at `path` belongs, if any.
    fn list_for(&mut self, path: &Path, is_in_output: bool) -> Option<&mut Vec<PathBuf>> {
        let opens = || path.is_file() && AudioReader::open(path).is_ok();
        if is_in_output {
            (is_named_as_recording(path) && is_original(path)).then_some(&mut self.among_output)
        } else if path.is_dir() {
            Some(&mut self.linked_folders)
        } else if is_always_sound(path) {
            Some(&mut self.recordings)
        } else if is_named_as_recording(path) {
            Some(if opens() { &mut self.recordings } else { &mut self.unreadable })
        } else {
            opens().then_some(&mut self.misnamed)
        }
    }

    /// The name of each recording's output.
    ///
    /// `take.mp3` becomes `take.wav`, or `take.mp3.wav` if that is taken. Case is ignored, as many file systems do.
    pub fn output_names(&self) -> Vec<PathBuf> {
        let folded = |path: &PathBuf| path.to_string_lossy().to_lowercase();
        let mut taken: HashSet<_> = self.recordings.iter().map(folded).collect();
        let name = |recording: &PathBuf| {
            if has_extension(recording, &WRITABLE_EXTENSIONS) {
                return recording.clone();
            }
            let (mut name, mut longer) = (recording.with_extension("wav"), recording.clone());
            while !taken.insert(folded(&name)) {
                longer.add_extension("wav");
                name.clone_from(&longer);
            }
            name
        };
        self.recordings.iter().map(name).collect()
    }
}

fn is_always_sound(path: &Path) -> bool {
    has_extension(path, &WRITABLE_EXTENSIONS) || has_extension(path, &OTHER_SOUND_EXTENSIONS)
}

fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|found| extensions.iter().any(|extension| found.eq_ignore_ascii_case(extension)))
}

pub fn unreadable(path: &Path, cause: impl Into<Box<dyn std::error::Error + Send + Sync>>) -> Error {
    Error::Read { path: path.to_owned(), source: cause.into() }
}
