//! The presets on offer, the one that is loaded, and the other side of A/B.

use std::sync::Arc;

use epiglot_engine::{Follow, Settings, Timebase};

use crate::edit::{Edits, Lane, Selection};
use crate::preset::{Entry, Locks, Names, Preset, PresetStore, lag_remark, lookup};

/// The name of the preset that changes nothing.
const NATURAL: &str = "Natural";

/// The built-in presets and the user's own, with the one that is in use.
pub struct Presets {
    /// What loading a preset leaves as it is.
    pub locks: Locks,
    /// Where the user's presets are kept. Absent if the user has nowhere to keep them.
    pub(super) store: Option<Box<dyn PresetStore>>,
    /// The presets in order of purpose, and within that the built-in ones first. The very first changes nothing.
    pub(super) entries: Vec<Arc<Entry>>,
    pub(super) selection: Selection,
    /// Whether the sound was the loaded preset at the latest [`recognise`](Self::recognise).
    pub(super) is_unchanged: bool,
    /// The loaded preset's name as the host last had it.
    told_name: Option<String>,
}

impl Presets {
    /// The built-in presets. The user's own are listed once the store has been read.
    pub(super) fn new(store: Option<Box<dyn PresetStore>>) -> Self {
        let natural = Preset { name: NATURAL.to_owned(), ..Preset::default() };
        let entries: Vec<_> = [natural].into_iter().chain(Preset::built_in()).map(Entry::built_in).collect();
        let selection = Selection { loaded: entries[0].clone(), on_b: false, other_side: None };
        Self { locks: Locks::default(), store, entries, selection, is_unchanged: true, told_name: None }
    }

    /// The preset that the sound is, or that it was changed from.
    pub fn loaded(&self) -> &Entry {
        &self.selection.loaded
    }

    /// Whether side B of A/B is the one in use.
    pub fn is_on_b(&self) -> bool {
        self.selection.on_b
    }

    /// The preset that `name` fits best. Between equals, the user's own comes before a built-in one.
    pub(super) fn find(&self, name: &str) -> Option<Arc<Entry>> {
        let found = lookup(name, &self.entries, |entry| Names::in_menu(&entry.preset.name));
        found.into_iter().max_by_key(|entry| entry.is_own()).cloned()
    }

    /// Whether the sound is this very preset.
    pub fn is_playing(&self, entry: &Entry) -> bool {
        self.is_unchanged && self.selection.loaded.is(entry)
    }

    /// The presets that came with Epiglot, in the order of the menu.
    pub fn built_in(&self) -> impl Iterator<Item = &Arc<Entry>> {
        self.entries.iter().filter(|entry| !entry.is_own())
    }

    /// Every preset, in the order of the menu.
    pub fn all(&self) -> impl Iterator<Item = &Arc<Entry>> {
        self.entries.iter()
    }

    /// Gives the host the sound of `entry`, but for what is locked and what the user has drawn on the song. Tells the
    /// user if that replaces their curves, harmony or tuning or, on air, makes the voice trail.
    pub fn load(&mut self, entry: Arc<Entry>, edits: &Edits) {
        self.lock_timing(edits);
        let present = edits.sound();
        let (mut wanted, name) = (self.locks.merge(&entry, &present), &entry.preset.name);
        let is_own = |lane: &Lane| {
            !lane.of(&present.curves).is_empty()
                && lane.of(&present.curves) != lane.of(&self.selection.loaded.preset.curves)
        };
        for lane in song_lanes(&present, &entry, edits).filter(is_own) {
            lane.copy(&present.curves, &mut wanted.curves);
        }
        let mut own_lanes = Lane::ALL.into_iter().map(|(lane, ..)| lane).filter(is_own);
        if !wanted.curves.note_edits.is_empty() && !edits.curves().note_edits.is_empty() {
            edits.tell(format!("{name} has edited notes too, and this song keeps its own"));
        } else if own_lanes.any(|lane| lane.of(&wanted.curves) != lane.of(&present.curves)) {
            edits
                .tell(format!("{name} replaced your curves. Undo brings them back, and the preset menu can lock them"));
        } else if let Some(lost) = lost_singing([&self.selection.loaded.preset, &present, &wanted]) {
            edits.tell(format!("{name} turned off your {lost}. Undo takes that back"));
        } else if edits.host.capabilities().is_on_air
            && let Some(remark) = lag_remark(&wanted.name, &wanted.settings, &wanted.curves)
        {
            edits.tell(remark);
        }
        edits.leave(&self.selection);
        edits.set_sound(&wanted);
        self.selection.loaded = entry;
    }

    /// Loads a matched voice. Like a built-in one it leaves the song's key alone, and it is in no menu.
    pub fn load_match(&mut self, preset: Preset, edits: &Edits) {
        self.load(Entry::built_in(preset), edits);
    }

    /// The name of the preset that is playing, if the sound is one.
    pub(super) fn playing_name(&mut self, edits: &Edits) -> Option<String> {
        self.recognise(edits);
        self.is_unchanged.then(|| self.selection.loaded.preset.name.clone())
    }

    /// Finds which preset the host's sound is. If it is another than the loaded one, as after a host's recall, that one
    /// counts as loaded.
    pub fn recognise(&mut self, edits: &Edits) {
        self.lock_timing(edits);
        let present = edits.sound();
        let saved_name = edits.host.preset_name();
        if let Some(entry) =
            saved_name.as_ref().filter(|_| saved_name != self.told_name).and_then(|name| self.find(name))
        {
            self.selection.loaded = entry;
        }
        let without_song = |entry: &Entry| {
            let mut sound = present.clone();
            song_lanes(&present, entry, edits).for_each(|lane| lane.copy(&entry.preset.curves, &mut sound.curves));
            sound.curves.note_edits = entry.preset.curves.note_edits.clone();
            sound
        };
        let is_same = |entry: &&Arc<Entry>| {
            self.locks.has_settings(entry, &present.settings) && self.locks.is_same(entry, &without_song(entry))
        };
        let found = [&self.selection.loaded].into_iter().chain(&self.entries).find(is_same).cloned();
        // Locked curves change the voice, so the sound is then no plain preset.
        self.is_unchanged = found.as_ref().is_some_and(|entry| entry.preset.curves == without_song(entry).curves);
        self.selection.loaded = found.unwrap_or_else(|| self.selection.loaded.clone());
        edits.host.set_preset_name(self.told_name.insert(self.selection.loaded.preset.name.clone()));
    }

    /// Locks what the user's edits of time depend on: Look Ahead in a song, and a recording's own Duration.
    fn lock_timing(&mut self, edits: &Edits) {
        let duration = edits.host.settings().duration;
        let is_own = edits.host.deck().is_some() && duration != self.selection.loaded.preset.settings.duration;
        (self.locks.look_ahead, self.locks.duration) = (edits.needs_look_ahead(), is_own.then_some(duration));
    }

    /// Switches between the sides of A/B. B starts as a copy of A.
    pub fn change_sides(&mut self, edits: &Edits) {
        edits.leave(&self.selection);
        let present = (Arc::new(edits.sound()), self.selection.loaded.clone());
        if let Some((sound, loaded)) = self.selection.other_side.replace(present) {
            edits.set_sound(&sound);
            self.selection.loaded = loaded;
        }
        self.selection.on_b = !self.selection.on_b;
    }
}

/// Names the harmony or the tuning that the user has turned on since one preset, if the next would turn it off. The
/// `sounds` are the old preset, the present sound and the new one.
fn lost_singing(sounds: [&Preset; 3]) -> Option<&'static str> {
    let is_lost = |is_on: fn(&Settings) -> bool| sounds.map(|sound| is_on(&sound.settings)) == [false, true, false];
    let harmony = is_lost(|settings| settings.harmonies.iter().any(|harmony| harmony.steps != 0.0));
    match (harmony, is_lost(|settings| settings.follow != Follow::Off)) {
        (true, true) => Some("harmony and tuning"),
        (true, false) => Some("harmony"),
        (false, true) => Some("tuning"),
        (false, false) => None,
    }
}

/// The lanes of the `present` sound that lie on the song's timeline, and that `entry` has no curve for. Like the notes'
/// edits they belong to the song, whatever the voice.
fn song_lanes(present: &Preset, entry: &Entry, edits: &Edits) -> impl Iterator<Item = Lane> {
    let has_song = edits.host.capabilities().has_song;
    Lane::ALL.into_iter().map(|(lane, ..)| lane).filter(move |lane| {
        let own = lane.of(&present.curves);
        has_song && !own.is_empty() && own.timebase() == Timebase::Timeline && lane.of(&entry.preset.curves).is_empty()
    })
}
