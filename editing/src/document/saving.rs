//! Saving, renaming and deleting the user's own presets. Each change tells the user how it went.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::presets::Presets;
use crate::edit::Edits;
use crate::preset::{Entry, Preset, PresetStore};

impl Presets {
    /// Lists the store's presets afresh. Gives a message if some of them could not be read.
    pub fn read_store(&mut self) -> Option<String> {
        let (own, problems) = self.store.as_ref().map(|store| store.read()).unwrap_or_default();
        self.entries.retain(|entry| entry.path.is_none());
        self.entries.extend(own.into_iter().map(|(preset, path)| Entry::own(preset, Some(path))));
        self.entries.sort_by_key(|entry| entry.purpose);
        (!problems.is_empty()).then(|| problems.join(". "))
    }

    /// The stored preset that a save under `name` would replace.
    pub fn replaced_by(&self, name: &str) -> Option<&Arc<Entry>> {
        self.entries.iter().find(|entry| entry.path.is_some() && entry.preset.name == name)
    }

    /// Saves the present sound as a preset of this name.
    pub fn save(&mut self, name: &str, edits: &Edits) {
        let preset = Preset { name: name.to_owned(), ..edits.sound() };
        let outcome = self.write(&preset).map(|path| {
            let report = format!("Saved {}", path.display());
            self.selection.loaded = Entry::own(preset, Some(path));
            report
        });
        self.report(outcome, edits);
    }

    /// Gives a stored preset a name that no other has.
    pub fn rename(&mut self, entry: &Entry, name: &str, edits: &Edits) {
        let renamed = match self.replaced_by(name) {
            Some(_) => Err(format!("You already have a preset called {name}")),
            None => self.store().and_then(|store| store.rename(file_of(entry)?, name)),
        };
        if let (Ok(path), true) = (&renamed, self.selection.loaded.is(entry)) {
            self.selection.loaded =
                Entry::own(Preset { name: name.to_owned(), ..entry.preset.clone() }, Some(path.clone()));
        }
        self.report(renamed.map(|_| format!("{} is now {name}", entry.preset.name)), edits);
    }

    /// Takes a stored preset off the list. The store keeps its file.
    pub fn delete(&mut self, entry: &Entry, edits: &Edits) {
        let kept = self.store().and_then(|store| store.discard(file_of(entry)?));
        self.report(
            kept.map(|kept| format!("Deleted {}. Its file is kept as {}", entry.preset.name, kept.display())),
            edits,
        );
    }

    /// Makes the store's folder if need be, and has `open` show it.
    pub fn reveal_folder(&mut self, open: impl FnOnce(&Path) -> std::io::Result<()>, edits: &Edits) {
        let outcome = self.store().and_then(|store| store.make()).and_then(|folder| {
            open(folder).map_err(|error| format!("Cannot open {}: {error}", folder.display()))?;
            Ok(format!("Your presets are in {}", folder.display()))
        });
        self.report(outcome, edits);
    }

    /// Stores `preset`, in place of one with its name. Gives its file.
    pub(super) fn write(&self, preset: &Preset) -> Result<PathBuf, String> {
        self.store()?.save(preset, self.replaced_by(&preset.name).and_then(|entry| entry.path.clone()))
    }

    fn store(&self) -> Result<&dyn PresetStore, String> {
        self.store.as_deref().ok_or_else(|| "This user has no settings folder to keep presets in".to_owned())
    }

    /// Reads the store again after a change, and tells the user the change's `outcome`.
    fn report(&mut self, outcome: Result<String, String>, edits: &Edits) {
        self.read_store();
        outcome.map_or_else(|problem| edits.warn(problem), |report| edits.tell(report));
    }
}

fn file_of(entry: &Entry) -> Result<&Path, &'static str> {
    entry.path.as_deref().ok_or("It has no file")
}
