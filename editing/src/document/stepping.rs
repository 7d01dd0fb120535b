//! Going from one preset to the next. In a host that is on air that is done by a hotkey, unseen and in the middle of a
//! call, so there it never lands on the real voice and never loses a sound.

use std::sync::Arc;

use epiglot_engine::Settings;

use super::presets::Presets;
use crate::edit::{Direction, Edits};
use crate::preset::{Disguise, Entry, Preset, changes_voice};

/// The name of the preset that keeps a sound which the user left without saving it.
const UNSAVED: &str = "Unsaved voice";

impl Entry {
    /// Whether stepping may land on this preset on air. One that the user saved may be any effect that lets none of the
    /// real voice through. Any other must hide the speaker, with the `settings` that loading it would give.
    fn is_stepped_to_on_air(&self, settings: &Settings) -> bool {
        let is_saved = self.is_own() && self.preset.name != UNSAVED;
        match Disguise::of(settings, &self.preset.curves) {
            Disguise::Changed => true,
            Disguise::OwnVoice => is_saved && self.preset.settings.mix >= 100.0,
            Disguise::Unchanged | Disguise::Mixed => false,
        }
    }
}

impl Presets {
    /// Loads the next preset, or the previous one for a negative `by`, and gives its name.
    pub fn step(&mut self, by: isize, edits: &Edits) -> String {
        self.keep_unsaved(edits);
        let at = self.entries.iter().position(|entry| entry.is(&self.selection.loaded)).unwrap_or(0) as isize;
        let count = self.entries.len() as isize;
        let mut onward = (1..=count).map(|steps| &self.entries[(at + by * steps).rem_euclid(count) as usize]);
        let is_safe = |entry: &Entry| entry.is_stepped_to_on_air(&self.locks.settings(entry, &edits.settings));
        if let Some(entry) = onward.find(|entry| !is_on_air(edits) || is_safe(entry)) {
            self.load(entry.clone(), edits);
        }
        self.selection.loaded.preset.name.clone()
    }

    /// Loads a preset that was asked for by name.
    pub(super) fn switch_to(&mut self, entry: Arc<Entry>, edits: &Edits) {
        if !self.locks.is_same(&entry, &edits.sound()) {
            self.keep_unsaved(edits);
        }
        self.load(entry, edits);
    }

    /// Loads a sound from a file elsewhere. It is listed until the program ends.
    pub(super) fn load_from_elsewhere(&mut self, preset: Preset, edits: &Edits) {
        let entry = Entry::own(preset, None);
        self.switch_to(entry.clone(), edits);
        self.list(entry);
    }

    /// On air, saves a sound that is no preset, so that one step back returns to it.
    fn keep_unsaved(&mut self, edits: &Edits) {
        self.recognise(edits);
        let mut preset = edits.sound();
        if !is_on_air(edits) || self.is_unchanged || !changes_voice(&preset.settings, &preset.curves) {
            return;
        }
        UNSAVED.clone_into(&mut preset.name);
        let saved = self.write(&preset);
        match &saved {
            Ok(_) => edits.tell(format!("The voice that you left is kept as the preset \"{UNSAVED}\"")),
            Err(problem) => edits.warn(format!("\"{UNSAVED}\" is kept only until you quit. {problem}")),
        }
        self.selection.loaded = Entry::own(preset, saved.ok());
        self.list(self.selection.loaded.clone());
    }

    /// Puts `entry` in the menu, in place of an older copy.
    fn list(&mut self, entry: Arc<Entry>) {
        self.entries.retain(|listed| !listed.is(&entry));
        self.entries.push(entry);
        self.entries.sort_by_key(|entry| entry.purpose);
    }

    /// Undoes a step, or redoes one. On air it passes over those that hide the speaker less, or else does nothing.
    pub fn undo_or_redo(&mut self, direction: Direction, edits: &Edits) {
        let disguise = || Disguise::of(&edits.host.settings(), &edits.curves());
        let (before, mut steps) = (disguise(), 0);
        while edits.undo_or_redo(direction, &mut self.selection) {
            if !is_on_air(edits) || disguise() >= before {
                return;
            }
            steps += 1;
        }
        for _ in 0..steps {
            edits.undo_or_redo(direction.opposite(), &mut self.selection);
        }
        if steps > 0 {
            let verb = if direction == Direction::Undo { "Undo" } else { "Redo" };
            edits.tell(format!("{verb} stops here, or your own voice would be heard. For that, choose Natural"));
        }
    }
}

fn is_on_air(edits: &Edits) -> bool {
    edits.host.capabilities().is_on_air
}
