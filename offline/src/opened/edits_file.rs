//! A recording's edits: a preset that is saved beside it, and a copy of what is not saved yet, for after a crash.

use std::collections::BTreeSet;
use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::time::UNIX_EPOCH;

use epiglot_editing::preset::Preset;

use crate::writer::{write_sparing, write_whole};
use crate::{Error, text};

/// What is added to a recording's name for its edits.
const ENDING: &str = "epiglot.toml";

/// The file of saved edits.
pub struct EditsFile {
    /// Where the file is, or will be.
    pub path: PathBuf,
    /// The text that was last read from the file and understood, or written to it.
    known_text: Option<String>,
}

/// One window's copy of its unsaved edits, in a folder of the user's that can be written to wherever the recording lies.
#[derive(Clone)]
pub struct Recovery {
    path: PathBuf,
    /// How the name of every copy for this recording starts.
    prefix: String,
}

/// The edits that a recording had when it was opened.
#[derive(Default)]
pub struct FoundEdits {
    /// What is saved beside the recording, or no change.
    pub saved: Preset,
    /// Later edits, which were not saved when the app ended.
    pub recovered: Option<Preset>,
    /// Why the saved edits or the unsaved ones cannot be read.
    pub problems: Vec<Error>,
}

impl EditsFile {
    /// The file beside `recording`, and the edits in it. The newest copy of unsaved ones becomes the `recovery`.
    pub fn open(recording: &Path, recovery: Option<&Recovery>) -> (Self, FoundEdits) {
        let (path, mut found) = (recording.with_added_extension(ENDING), FoundEdits::default());
        let mut read = |path: &Path| {
            read(path).unwrap_or_else(|problem| {
                found.problems.push(problem);
                None
            })
        };
        let (known_text, saved) = read(&path).unzip();
        let recovered = recovery.and_then(|recovery| {
            let (copy, (_, edits)) = recovery.copies().find_map(|copy| Some((copy.clone(), read(&copy)?)))?;
            // A copy that cannot be renamed stays, and is offered again.
            drop(fs::rename(copy, &recovery.path));
            Some(edits)
        });
        found.saved = saved.unwrap_or_default();
        found.recovered = recovered.filter(|recovered| *recovered != found.saved);
        (Self { path, known_text }, found)
    }

    /// Writes the file. If it held edits that were not understood, or has been changed from elsewhere, that file is kept
    /// under another name, which is given.
    pub fn save(&mut self, edits: &Preset) -> Result<Option<PathBuf>, Error> {
        let (new_text, is_strange) =
            (edits.to_text(), text::read(&self.path).ok().is_none_or(|now| Some(now) != self.known_text));
        let kept = write_sparing(&self.path, new_text.as_bytes(), is_strange)?;
        self.known_text = Some(new_text);
        Ok(kept)
    }

    /// The recording whose edits would be saved at `path`, if that is such a name.
    pub fn recording_of(path: &Path) -> Option<PathBuf> {
        Some(path.with_file_name(path.file_name()?.to_str()?.strip_suffix(ENDING)?.strip_suffix('.')?))
    }
}

impl Recovery {
    /// The place in `folder` for the unsaved edits of `recording`.
    pub fn new(folder: &Path, recording: &Path) -> Self {
        let whole = fs::canonicalize(recording).unwrap_or_else(|_| recording.to_owned());
        let prefix = format!("{:08x}-", crc32fast::hash(whole.as_os_str().as_encoded_bytes()));
        let now = UNIX_EPOCH.elapsed().unwrap_or_default().as_nanos();
        Self { path: folder.join(format!("{prefix}{now}.toml")), prefix }
    }

    /// The copies that any window has made for this recording, from that of the last one to open it.
    fn copies(&self) -> impl Iterator<Item = PathBuf> {
        let entries = self.path.parent().and_then(|folder| folder.read_dir().ok()).into_iter().flatten().flatten();
        let is_copy = |name: &str| name.starts_with(&self.prefix) && name.ends_with(".toml");
        let copies = entries.filter(|entry| entry.file_name().to_str().is_some_and(is_copy));
        BTreeSet::from_iter(copies.map(|entry| entry.path())).into_iter().rev()
    }

    /// Whether the copy is there. Another window that opens the recording takes it for its own.
    pub fn exists(&self) -> bool {
        self.path.exists()
    }

    /// Keeps these unsaved `edits`.
    pub fn keep(&self, edits: &Preset) -> Result<(), Error> {
        self.path.parent().map_or(Ok(()), fs::create_dir_all).map_err(|cause| Error::write(&self.path, cause))?;
        write_whole(&self.path, |file| file.write_all(edits.to_text().as_bytes()))
    }

    /// Removes the copy, if there is one.
    pub fn forget(&self) -> Result<(), Error> {
        match fs::remove_file(&self.path) {
            Err(cause) if cause.kind() != ErrorKind::NotFound => Err(Error::write(&self.path, cause)),
            _ => Ok(()),
        }
    }
}

/// The text at `path` and the preset in it. `None` if there is no such file.
fn read(path: &Path) -> Result<Option<(String, Preset)>, Error> {
    if !path.exists() {
        return Ok(None);
    }
    let text = text::read(path)?;
    let preset = Preset::from_text(&text).map_err(|cause| Error::read(path, cause))?;
    Ok(Some((text, preset)))
}
