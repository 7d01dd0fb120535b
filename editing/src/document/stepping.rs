//! Going from one preset to the next. In the app that is done by a hotkey, unseen and in the middle of a call, so there
//! it never lands on the real voice and never loses a sound.

use std::sync::Arc;

use epiglot_offline::Preset;

use super::disguise::Disguise;
use super::{Entry, Presets, folder, sound};
use crate::edits::Edits;

/// The preset that keeps a sound which the user left without saving it.
const UNSAVED: &str = "Unsaved voice";

impl Entry {
    /// A preset that the user saved may be any effect that lets none of the real voice through. Others must hide them.
    fn is_stepped_to_in_app(&self) -> bool {
        let is_saved = !self.is_built_in && self.preset.name != UNSAVED;
        match Disguise::of(&self.preset.settings, &self.preset.curves) {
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
        let at = self.entries.iter().position(|entry| entry.is(&self.place.loaded)).unwrap_or(0) as isize;
        let count = self.entries.len() as isize;
        let mut onward = (1..=count).map(|steps| &self.entries[(at + by * steps).rem_euclid(count) as usize]);
        if let Some(entry) = onward.find(|entry| edits.host.is_plugin() || entry.is_stepped_to_in_app()) {
            self.load(entry.clone(), edits);
        }
        self.place.loaded.preset.name.clone()
    }

    /// Loads a preset that was asked for by name.
    pub fn switch_to(&mut self, entry: Arc<Entry>, edits: &Edits) {
        if !self.locks.is_same(&entry, &sound::of(edits)) {
            self.keep_unsaved(edits);
        }
        self.load(entry, edits);
    }

    /// Loads a sound from a file elsewhere. It is listed until the program ends.
    pub fn load_from_elsewhere(&mut self, preset: Preset, edits: &Edits) {
        let entry = Entry::new(preset, None);
        self.switch_to(entry.clone(), edits);
        self.list(entry);
    }

    /// In the app, saves a sound that is no preset, so that one step back returns to it.
    fn keep_unsaved(&mut self, edits: &Edits) {
        self.recognise(edits);
        let mut preset = sound::of(edits);
        if edits.host.is_plugin() || self.is_unchanged || !sound::changes_voice(&preset.settings, &preset.curves) {
            return;
        }
        UNSAVED.clone_into(&mut preset.name);
        let replaced = self.own_named(UNSAVED).and_then(|entry| entry.path.clone());
        let saved = self.folder().and_then(|own| folder::save(own, &preset, replaced));
        match &saved {
            Ok(_) => edits.tell(format!("The voice that you left is kept as the preset \"{UNSAVED}\"")),
            Err(problem) => edits.warn(format!("\"{UNSAVED}\" is kept only until you quit. {problem}")),
        }
        self.place.loaded = Entry::new(preset, saved.ok());
        self.list(self.place.loaded.clone());
    }

    fn list(&mut self, entry: Arc<Entry>) {
        self.entries.retain(|listed| !listed.is(&entry));
        self.entries.push(entry);
        self.entries.sort_by_key(|entry| entry.purpose);
    }

    /// Undoes a step, or redoes one. In the app it passes over those that hide the speaker less, or else does nothing.
    pub fn undo_or_redo(&mut self, back: bool, edits: &Edits) {
        let disguise = || Disguise::of(&edits.host.settings(), &edits.curves());
        let (before, mut steps) = (disguise(), 0);
        while edits.travel(back, &mut self.place) {
            if edits.host.is_plugin() || disguise() >= before {
                return;
            }
            steps += 1;
        }
        for _ in 0..steps {
            edits.travel(!back, &mut self.place);
        }
        if steps > 0 {
            let verb = if back { "Undo" } else { "Redo" };
            edits.tell(format!("{verb} stops here, or your own voice would be heard. For that, choose Natural"));
        }
    }
}
