//! The presets on offer, the one that is loaded, and the other side of A/B.

mod bar;
mod folder;
pub mod sound;

use std::path::PathBuf;

use epiglot_offline::Preset;
pub use folder::user_folder;

use crate::host::Host;

pub struct Presets {
    folder: Option<PathBuf>,
    /// The first changes nothing.
    built_in: Vec<Preset>,
    own: Vec<Preset>,
    loaded: Preset,
    on_b: bool,
    /// Absent until A/B is first used.
    other_side: Option<Side>,
    /// The name that is being typed.
    draft: String,
    /// Shown until it is dismissed.
    pub problem: Option<String>,
}

struct Side {
    sound: Preset,
    loaded: Preset,
}

impl Presets {
    pub fn new(folder: Option<PathBuf>) -> Self {
        let mut natural = Preset::default();
        natural.name = "Natural".to_owned();
        let mut presets = Self {
            folder,
            built_in: [natural.clone()].into_iter().chain(Preset::built_in()).collect(),
            own: Vec::new(),
            loaded: natural,
            on_b: false,
            other_side: None,
            draft: String::new(),
            problem: None,
        };
        presets.read_folder();
        presets
    }

    pub fn loaded_name(&self) -> &str {
        &self.loaded.name
    }

    /// The natural voice, and the built-in presets that change the speaker's size.
    pub fn landmarks(&self) -> impl Iterator<Item = &Preset> {
        self.built_in.iter().filter(|preset| preset.settings.tract != 1.0).chain(self.built_in.first())
    }

    pub fn load(&mut self, preset: Preset, host: &dyn Host) {
        match sound::apply(&preset, host) {
            Ok(()) => self.loaded = preset,
            Err(error) => self.problem = Some(format!("Cannot load {}: {error}", preset.name)),
        }
    }

    fn all(&self) -> impl Iterator<Item = &Preset> {
        self.built_in.iter().chain(&self.own)
    }

    /// Tells whether `sound` is the loaded preset. If it is another, as after a host's recall, that counts as loaded.
    fn recognise(&mut self, sound: &Preset) -> bool {
        let same = |preset: &&Preset| preset.settings == sound.settings && preset.curves == sound.curves;
        if same(&&self.loaded) {
            return true;
        }
        let found = self.all().find(same).cloned();
        found.map(|preset| self.loaded = preset).is_some()
    }

    fn step(&mut self, by: isize, host: &dyn Host) {
        let at = self.all().position(|preset| *preset == self.loaded).unwrap_or(0);
        let index = (at as isize + by).rem_euclid(self.all().count() as isize);
        let next = self.all().nth(index as usize).cloned();
        if let Some(preset) = next {
            self.load(preset, host);
        }
    }

    /// B starts as a copy of A.
    fn change_sides(&mut self, host: &dyn Host) {
        if let Some(side) = self.other_side.replace(Side { sound: sound::of(host), loaded: self.loaded.clone() }) {
            self.load(side.sound, host);
            self.loaded = side.loaded;
        }
        self.on_b = !self.on_b;
    }

    fn save_draft(&mut self, host: &dyn Host) {
        let mut preset = sound::of(host);
        preset.name = self.draft.trim().to_owned();
        let folder = self.folder.as_ref().ok_or_else(|| "Cannot save: this user has no settings folder".to_owned());
        match folder.and_then(|folder| folder::save(folder, &preset)) {
            Ok(()) => {
                self.loaded = preset;
                self.read_folder();
            }
            Err(problem) => self.problem = Some(problem),
        }
    }

    fn read_folder(&mut self) {
        let (own, problems) = self.folder.as_deref().map(folder::read).unwrap_or_default();
        self.own = own;
        self.problem = (!problems.is_empty()).then(|| problems.join(". "));
    }
}
