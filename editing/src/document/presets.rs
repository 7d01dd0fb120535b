//! The presets on offer, the one that is loaded, and the other side of A/B.

#[path = "../../../editor/src/presets/bar.rs"]
mod bar;
#[path = "../preset/disguise.rs"]
pub mod disguise;
#[path = "../../../offline/src/preset/folder.rs"]
mod folder;
#[path = "../../../editor/src/presets/menu.rs"]
mod menu;
#[path = "../preset/purpose.rs"]
mod purpose;
#[path = "../preset/locks.rs"]
pub mod sound;
#[path = "stepping.rs"]
mod stepping;

use std::path::PathBuf;
use std::sync::Arc;

use epiglot_offline::Preset;

pub use self::folder::user_folder;
use self::purpose::Purpose;
use self::sound::Locks;
use crate::edits::Edits;

/// The preset that changes nothing.
const NATURAL: &str = "Natural";

pub struct Presets {
    folder: Option<PathBuf>,
    /// By purpose, and within that the built-in ones first. The very first changes nothing.
    entries: Vec<Arc<Entry>>,
    pub place: Place,
    locks: Locks,
    /// Whether the sound was the loaded preset when the bar was last drawn.
    is_unchanged: bool,
    /// The name that is being typed.
    draft: String,
    /// The preset that it is for, unless it is for a new one.
    renamed: Option<Arc<Entry>>,
}

pub struct Entry {
    pub preset: Preset,
    /// The file, if it is in the user's folder.
    path: Option<PathBuf>,
    is_built_in: bool,
    purpose: Purpose,
}

/// Which preset and side are in use. An undo brings this back with the sound.
#[derive(Clone)]
pub struct Place {
    loaded: Arc<Entry>,
    on_b: bool,
    /// The sound, and the preset that it came from. Absent until A/B is first used.
    other_side: Option<(Arc<Preset>, Arc<Entry>)>,
}

impl Entry {
    fn new(preset: Preset, path: Option<PathBuf>) -> Arc<Self> {
        Arc::new(Self { purpose: Purpose::of(&preset.settings), preset, path, is_built_in: false })
    }

    fn built_in(preset: Preset) -> Arc<Self> {
        Arc::new(Self { purpose: Purpose::of(&preset.settings), preset, path: None, is_built_in: true })
    }

    pub fn is_own(&self) -> bool {
        !self.is_built_in
    }

    fn is(&self, other: &Self) -> bool {
        self.path == other.path && self.is_built_in == other.is_built_in && self.preset.name == other.preset.name
    }
}

impl Presets {
    /// Also gives a message if some files could not be read.
    pub fn new(folder: Option<PathBuf>) -> (Self, Option<String>) {
        let mut natural = Preset::default();
        natural.name = NATURAL.to_owned();
        let entries: Vec<_> = [natural].into_iter().chain(Preset::built_in()).map(Entry::built_in).collect();
        let place = Place { loaded: entries[0].clone(), on_b: false, other_side: None };
        let (locks, draft) = Default::default();
        let mut presets = Self { folder, entries, place, locks, is_unchanged: true, draft, renamed: None };
        let problem = presets.read_folder();
        (presets, problem)
    }

    /// Whether the sound is this very preset.
    pub fn is_playing(&self, entry: &Entry) -> bool {
        self.is_unchanged && self.place.loaded.is(entry)
    }

    pub fn built_in(&self) -> impl Iterator<Item = &Arc<Entry>> {
        self.entries.iter().filter(|entry| entry.is_built_in)
    }

    /// In the order of the menu.
    pub fn all(&self) -> impl Iterator<Item = &Arc<Entry>> {
        self.entries.iter()
    }

    pub fn load(&mut self, entry: Arc<Entry>, edits: &Edits) {
        let present = sound::of(edits);
        let wanted = self.locks.merge(&entry, &present);
        if sound::has_curves(&present.curves) && !self.is_unchanged && wanted.curves != present.curves {
            let name = &entry.preset.name;
            edits
                .tell(format!("{name} replaced your curves. Undo brings them back, and the preset menu can lock them"));
        } else if !edits.host.is_plugin()
            && let Some(remark) = sound::trailing(&wanted.name, &wanted)
        {
            edits.tell(remark);
        }
        edits.leave(&self.place);
        sound::apply(&wanted, edits);
        self.place.loaded = entry;
    }

    /// Loads a matched voice. Like a built-in one it leaves the song's key alone, and it is in no menu.
    pub fn load_match(&mut self, preset: Preset, edits: &Edits) {
        self.load(Entry::built_in(preset), edits);
    }

    /// The name of the preset that is playing, if the sound is one.
    pub fn playing_name(&mut self, edits: &Edits) -> Option<String> {
        self.recognise(edits);
        self.is_unchanged.then(|| self.place.loaded.preset.name.clone())
    }

    /// If the sound is another preset than the loaded one, as after a host's recall, that counts as loaded.
    fn recognise(&mut self, edits: &Edits) {
        let present = sound::of(edits);
        let is_same = |entry: &&Arc<Entry>| self.locks.is_same(entry, &present);
        let found = [&self.place.loaded].into_iter().chain(&self.entries).find(is_same).cloned();
        // Locked curves change the voice, so the sound is then no plain preset.
        self.is_unchanged = found.as_ref().is_some_and(|entry| entry.preset.curves == present.curves);
        self.place.loaded = found.unwrap_or_else(|| self.place.loaded.clone());
    }

    /// B starts as a copy of A.
    fn change_sides(&mut self, edits: &Edits) {
        edits.leave(&self.place);
        let present = (Arc::new(sound::of(edits)), self.place.loaded.clone());
        if let Some((sound, loaded)) = self.place.other_side.replace(present) {
            sound::apply(&sound, edits);
            self.place.loaded = loaded;
        }
        self.place.on_b = !self.place.on_b;
    }

    fn own_named(&self, name: &str) -> Option<&Arc<Entry>> {
        self.entries.iter().find(|entry| entry.path.is_some() && entry.preset.name == name)
    }

    fn folder(&self) -> Result<&PathBuf, String> {
        self.folder.as_ref().ok_or_else(|| "This user has no settings folder to keep presets in".to_owned())
    }

    fn save_draft(&mut self, edits: &Edits) -> Result<String, String> {
        let mut preset = sound::of(edits);
        preset.name = self.draft.trim().to_owned();
        let replaced = self.own_named(&preset.name).and_then(|entry| entry.path.clone());
        let path = folder::save(self.folder()?, &preset, replaced)?;
        let report = format!("Saved {}", path.display());
        self.place.loaded = Entry::new(preset, Some(path));
        Ok(report)
    }

    fn rename_to_draft(&mut self, entry: &Entry) -> Result<String, String> {
        let mut preset = entry.preset.clone();
        preset.name = self.draft.trim().to_owned();
        if self.own_named(&preset.name).is_some() {
            return Err(format!("You already have a preset called {}", preset.name));
        }
        let path = folder::rename(self.folder()?, entry.path.as_deref().ok_or("It has no file")?, &preset.name)?;
        let report = format!("{} is now {}", entry.preset.name, preset.name);
        if self.place.loaded.is(entry) {
            self.place.loaded = Entry::new(preset, Some(path));
        }
        Ok(report)
    }

    fn delete(&self, entry: &Entry) -> Result<String, String> {
        let kept = folder::discard(self.folder()?, entry.path.as_deref().ok_or("It has no file")?)?;
        Ok(format!("Deleted {}. Its file is kept as {}", entry.preset.name, kept.display()))
    }

    /// Tells the user how a change to the folder went.
    fn report(&mut self, outcome: Result<String, String>, edits: &Edits) {
        self.read_folder();
        outcome.map_or_else(|problem| edits.warn(problem), |report| edits.tell(report));
    }

    pub fn read_folder(&mut self) -> Option<String> {
        let (own, problems) = self.folder.as_deref().map(folder::read).unwrap_or_default();
        self.entries.retain(|entry| entry.path.is_none());
        self.entries.extend(own.into_iter().map(|(preset, path)| Entry::new(preset, Some(path))));
        self.entries.sort_by_key(|entry| entry.purpose);
        (!problems.is_empty()).then(|| problems.join(". "))
    }
}
