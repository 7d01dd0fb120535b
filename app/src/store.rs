//! The settings' file. A damaged one is kept under another name. While its folder is full or read-only, a spare
//! elsewhere takes its place, so that a restart still finds the app muted and in its voice.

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
    spare: Option<PathBuf>,
    /// Where a damaged file goes, before it is first written over.
    aside: Option<PathBuf>,
    saved: Option<Memory>,
    spared: Option<Memory>,
}

/// What a start finds in the file.
pub struct Found {
    pub salvage: Salvage,
    /// A sentence on what could not be read.
    pub damage: Option<String>,
}

/// A folder of this user's alone, apart from the settings.
pub fn spare_folder() -> Option<PathBuf> {
    let runtime = || std::env::var_os("XDG_RUNTIME_DIR").map(PathBuf::from);
    if cfg!(target_os = "linux") { runtime() } else { Some(std::env::temp_dir()) }
}

impl Store {
    /// Changes no file. Finds nothing on a first start.
    pub fn open(folder: &Path, spare: Option<PathBuf>) -> (Self, Option<Found>) {
        let mut store = Self { path: folder.join(FILE), spare, aside: None, saved: None, spared: None };
        let found = store.path.exists().then(|| store.read());
        let written_at = |path: &Path| fs::metadata(path).and_then(|file| file.modified()).ok();
        let newer = store.spare.as_ref().filter(|spare| written_at(spare) >= written_at(&store.path));
        let spared = newer.and_then(|spare| read_text(spare).ok()).map(|text| Salvage::of(&text));
        (store, spared.map(|salvage| Found { salvage, damage: None }).or(found))
    }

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
        self.aside = damage.as_ref().and_then(|_| places.find(|place| !place.exists()));
        Found { salvage, damage }
    }

    /// Tells where a damaged file now is, if it has just been moved.
    pub fn save(&mut self, memory: &Memory) -> Result<Option<PathBuf>> {
        if self.saved.as_ref() == Some(memory) {
            return Ok(None);
        }
        let text = memory.to_text()?;
        let write = |path: &Path| write_whole(path, |file| file.write_all(text.as_bytes()));
        self.saved = None;
        let outcome = self.replace(|path| Ok(write(path)?));
        if outcome.is_ok() {
            (self.saved, self.spared) = (Some(memory.clone()), None);
            drop(self.spare.as_ref().map(fs::remove_file));
        } else if self.spared.as_ref() != Some(memory)
            && self.spare.as_deref().is_some_and(|spare| write(spare).is_ok())
        {
            self.spared = Some(memory.clone());
        }
        outcome.context("The settings are not being saved")
    }

    fn replace(&mut self, write: impl FnOnce(&Path) -> Result<()>) -> Result<Option<PathBuf>> {
        let folder = self.path.parent().unwrap_or(&self.path);
        fs::create_dir_all(folder).with_context(|| format!("cannot make {}", folder.display()))?;
        self.aside.take_if(|_| !self.path.exists());
        let Some(aside) = &self.aside else { return write(&self.path).map(|()| None) };
        fs::rename(&self.path, aside).with_context(|| format!("cannot move {}", self.path.display()))?;
        // With no file at all, the next start would not know that a voice was lost.
        write(&self.path).inspect_err(|_| drop(fs::rename(aside, &self.path)))?;
        Ok(self.aside.take())
    }
}
