//! All that is remembered about one host's sound, apart from how it is drawn. A window shows a [`Document`], and
//! hotkeys and commands change it with no window at all.

mod delay;
mod moves;
mod presets;
mod saving;
mod stepping;

use std::cell::RefCell;
use std::sync::Arc;

pub use self::delay::Delay;
pub use self::presets::Presets;
use crate::edit::{Edits, Host, Journal};
use crate::monitor::MonitorFrame;
use crate::preset::{Preset, PresetStore};
use crate::take::{Take, Trace};

/// The presets, the undo history and what has been heard. The parameters and curves themselves are the [`Host`]'s.
pub struct Document {
    /// The presets on offer, and the one that is loaded.
    pub presets: Presets,
    /// The undo history and the notice, which each frame's [`Edits`] borrows.
    pub journal: RefCell<Journal>,
    /// The engine's readings of the last half minute, whether or not a song was playing.
    pub trace: Trace,
    /// The song's voice, on its timeline.
    pub take: Arc<Take>,
}

impl Document {
    /// A document with the presets in `store`, and nothing heard or edited. Without a store, the user can save none.
    pub fn new(store: Option<Box<dyn PresetStore>>) -> Self {
        let (mut presets, mut journal) = (Presets::new(store), Journal::default());
        presets.read_store().into_iter().for_each(|problem| journal.warn(problem));
        Self { presets, journal: journal.into(), trace: Trace::default(), take: Arc::default() }
    }

    /// Takes in what `host` has played since the last call, and hands each of its frames on to `show`. Tells the user
    /// if edited notes have been found elsewhere.
    pub fn listen(&mut self, host: &dyn Host, mut show: impl FnMut(&MonitorFrame)) {
        let is_bypassed = host.settings().bypass;
        host.take_frames(&mut |mut frame: MonitorFrame| {
            if let Some(reading) = frame.reading.as_mut().filter(|_| is_bypassed) {
                reading.output_hertz = [reading.input_hertz, None, None, None];
                reading.harmony_hertz = [None; 3];
            }
            show(&frame);
            frame.reading.into_iter().for_each(|reading| self.trace.push(reading));
        });
        self.take = host.take();
        moves::announce(Edits::new(host, &self.journal));
    }

    /// Loads the preset that lies `by` places on in the menu, and gives its name. On air it passes over built-in ones
    /// that keep the speaker's own voice, and any that lets the real one through, and first saves a sound that is no
    /// preset.
    pub fn step_preset(&mut self, by: isize, host: &dyn Host) -> String {
        self.presets.read_store();
        self.in_one_step(host, |presets, edits| presets.step(by, edits))
    }

    /// Loads the preset of this name, whatever its case, spaces and hyphens: the user's own, or else a built-in one.
    /// Gives its name as the menu has it.
    pub fn load_preset(&mut self, name: &str, host: &dyn Host) -> Option<String> {
        self.presets.read_store();
        let entry = self.presets.find(name)?;
        self.in_one_step(host, |presets, edits| presets.switch_to(entry.clone(), edits));
        Some(entry.preset.name.clone())
    }

    /// Loads a sound from outside the store. The menu lists it until the program ends.
    pub fn load_sound(&mut self, preset: Preset, host: &dyn Host) {
        self.in_one_step(host, |presets, edits| presets.load_from_elsewhere(preset, edits));
    }

    /// The name of the preset that is playing, if the sound is one.
    pub fn preset_name(&mut self, host: &dyn Host) -> Option<String> {
        self.presets.playing_name(&Edits::new(host, &self.journal))
    }

    /// The whole delay and its parts.
    pub fn delay(&self, host: &dyn Host) -> Delay {
        Delay::new(&Edits::new(host, &self.journal), &self.trace)
    }

    /// Makes `change` one step that can be undone.
    fn in_one_step<T>(&mut self, host: &dyn Host, change: impl FnOnce(&mut Presets, &Edits) -> T) -> T {
        let edits = Edits::new(host, &self.journal);
        let outcome = change(&mut self.presets, &edits);
        edits.finish(false);
        outcome
    }
}
