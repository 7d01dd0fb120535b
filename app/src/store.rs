//! The settings' file. A damaged one is kept under another name. While its folder is full or read-only, a
//! fallback file elsewhere takes its place, so that a restart still finds the app muted and in its voice.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use epiglot_offline::internal::{read_text, write_whole};

use crate::memory::{Memory, Salvage};

const FILE: &str = "app.toml";
/// A message names at most this many parts of a damaged file.
const MOST_FAULTS_NAMED: usize = 4;

pub struct Store {
    path: PathBuf,
    fallback: Option<PathBuf>,
    /// Where a damaged file is moved, before it is first written over.
    backup: Option<PathBuf>,
    /// The settings as last written to `path`, unless a later write has failed.
    saved: Option<Memory>,
    /// The settings as last written to `fallback`.
    in_fallback: Option<Memory>,
}

/// What a start finds in the file.
pub struct Found {
    pub salvage: Salvage,
    /// A sentence on what could not be read.
    pub damage: Option<String>,
}

/// The folder for the fallback file: one of this user's alone, apart from the settings.
pub fn fallback_folder() -> Option<PathBuf> {
    let runtime = || std::env::var_os("XDG_RUNTIME_DIR").map(PathBuf::from);
    if cfg!(target_os = "linux") { runtime() } else { Some(std::env::temp_dir()) }
}

impl Store {
    /// Reads the settings in `folder`, or the fallback file if that is no older. Changes no file, and finds nothing on
    /// a first start.
    pub fn open(folder: &Path, fallback: Option<PathBuf>) -> (Self, Option<Found>) {
        let mut store = Self { path: folder.join(FILE), fallback, backup: None, saved: None, in_fallback: None };
        let found = store.path.exists().then(|| store.read());
        let written_at = |path: &Path| fs::metadata(path).and_then(|file| file.modified()).ok();
        let newer = store.fallback.as_ref().filter(|fallback| written_at(fallback) >= written_at(&store.path));
        let in_fallback = newer.and_then(|fallback| read_text(fallback).ok()).map(|text| Salvage::of(&text));
        (store, in_fallback.map(|salvage| Found { salvage, damage: None }).or(found))
    }

    /// Reads what it can of the file, and picks a backup's name if any of it is damaged.
    fn read(&mut self) -> Found {
        let (salvage, damage) = match read_text(&self.path) {
            Ok(text) => {
                let salvage = Salvage::of(&text);
                let mut named = Vec::from_iter(salvage.faults.iter().take(MOST_FAULTS_NAMED).map(String::as_str));
                named.extend((salvage.faults.len() > MOST_FAULTS_NAMED).then_some("and more"));
                let words = format!("A part of {} cannot be read: {}", self.path.display(), named.join(", "));
                let damage = (!salvage.faults.is_empty()).then_some(words);
                (salvage, damage)
            }
            Err(error) => {
                (Salvage::default(), Some(format!("The settings are lost: {:#}", anyhow::Error::from(error))))
            }
        };
        let mut places = (1..).map(|number| self.path.with_extension(format!("unread-{number}.toml")));
        self.backup = damage.as_ref().and_then(|_| places.find(|place| !place.exists()));
        Found { salvage, damage }
    }

    /// Writes the settings if they have changed, to the fallback file if the real one fails. Gives the backup's path if
    /// a damaged file has just been moved.
    pub fn save(&mut self, memory: &Memory) -> Result<Option<PathBuf>> {
        if self.saved.as_ref() == Some(memory) {
            return Ok(None);
        }
        let text = memory.to_text()?;
        let write = |path: &Path| write_whole(path, |file| file.write_all(text.as_bytes()));
        self.saved = None;
        let outcome = self.replace(|path| Ok(write(path)?));
        if outcome.is_ok() {
            (self.saved, self.in_fallback) = (Some(memory.clone()), None);
            drop(self.fallback.as_ref().map(fs::remove_file));
        } else if self.in_fallback.as_ref() != Some(memory)
            && self.fallback.as_deref().is_some_and(|fallback| write(fallback).is_ok())
        {
            self.in_fallback = Some(memory.clone());
        }
        outcome.context("The settings are not being saved")
    }

    /// Has `write` make the file, after moving a damaged one to its backup. Gives the backup's path if it did so.
    fn replace(&mut self, write: impl FnOnce(&Path) -> Result<()>) -> Result<Option<PathBuf>> {
        let folder = self.path.parent().unwrap_or(&self.path);
        fs::create_dir_all(folder).with_context(|| format!("cannot make {}", folder.display()))?;
        self.backup.take_if(|_| !self.path.exists());
        let Some(backup) = &self.backup else { return write(&self.path).map(|()| None) };
        fs::rename(&self.path, backup).with_context(|| format!("cannot move {}", self.path.display()))?;
        // With no file at all, the next start would not know that a voice was lost.
        write(&self.path).inspect_err(|_| drop(fs::rename(backup, &self.path)))?;
        Ok(self.backup.take())
    }
}
