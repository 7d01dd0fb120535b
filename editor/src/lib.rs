//! Epiglot's views. They know no plugin framework and no window: a program implements [`Host`], and calls
//! [`Editor::show`] in each frame of egui.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod bars;
mod controls;
mod corner;
mod curves;
#[path = "../../editing/src/document/delay.rs"]
mod delay;
#[path = "../../editing/src/edit/edits.rs"]
mod edits;
mod files;
pub mod help;
#[path = "../../editing/src/edit/host.rs"]
mod host;
mod live;
#[path = "../../editing/src/lock.rs"]
mod lock;
#[path = "../../editing/src/monitor/frame.rs"]
pub mod monitor;
mod notes;
#[path = "../../editing/src/number.rs"]
pub mod number;
mod pages;
#[path = "../../editing/src/document/presets.rs"]
mod presets;
pub mod size;
#[path = "../../editing/src/take/timeline.rs"]
mod take;
#[cfg(test)]
mod tests;
pub mod theme;
#[path = "../../editing/src/take/trace.rs"]
mod trace;

use std::cell::RefCell;
use std::path::PathBuf;

use egui::style::ScrollStyle;
use egui::{Rect, ScrollArea, Sense, Stroke, StrokeKind, Ui, vec2};
use epiglot_offline::Preset;
use epiglot_offline::internal::saved_presets::plain;

use self::curves::CurveEditor;
use self::edits::{Edits, Journal};
use self::files::Files;
pub use self::host::Host;
use self::live::Live;
pub use self::lock::lock;
use self::monitor::MonitorFrame;
use self::pages::{KeyFinder, Page};
use self::presets::Presets;
pub use self::presets::disguise::Disguise;
pub use self::presets::sound::{changes_voice, trailing};
pub use self::presets::user_folder as user_preset_folder;
use self::take::Take;
pub use self::theme::install as install_theme;
use self::theme::{GAP, ROW, above};
use self::trace::Trace;

/// All views, with what they remember between frames: the page, A/B, undo, the take and the sound just heard.
pub struct Editor {
    views: Views,
    journal: RefCell<Journal>,
}

struct Views {
    page: Page,
    trace: Trace,
    take: Take,
    live: Live,
    presets: Presets,
    curves: CurveEditor,
    files: Files,
    key_finder: KeyFinder,
}

impl Editor {
    /// Without a folder, the user can save no presets.
    pub fn new(preset_folder: Option<PathBuf>) -> Self {
        let (presets, problem) = Presets::new(preset_folder);
        let mut journal = Journal::default();
        problem.into_iter().for_each(|problem| journal.warn(problem));
        let (trace, take, live, curves, files, key_finder) = Default::default();
        let views = Views { page: Page::Voice, trace, take, live, presets, curves, files, key_finder };
        Self { views, journal: journal.into() }
    }

    /// Draws one frame over all of `ui`.
    pub fn show(&mut self, ui: &mut Ui, host: &dyn Host) {
        let edits = Edits::new(host, &self.journal);
        self.views.listen(&edits);
        let window = ui.max_rect();
        ui.painter().rect_filled(window, 0, theme::BACKGROUND);
        let size = window.size().max(size::SMALLEST);
        if (size - window.size()).max_elem() > 1.0 {
            bars::too_small(ui);
            ui.spacing_mut().scroll = ScrollStyle::solid();
            ScrollArea::both().show(ui, |ui| {
                let (rect, _) = ui.allocate_exact_size(size, Sense::hover());
                self.views.show(ui, rect, &edits, &self.journal);
            });
        } else {
            self.views.show(ui, window, &edits, &self.journal);
        }
        if edits.settings.bypass {
            ui.painter().rect_stroke(window, 0, Stroke::new(GAP / 2.0, theme::ALARM), StrokeKind::Inside);
        }
        if host.is_plugin() {
            corner::show(ui, window);
        }
        edits.finish(ui.ctx().dragged_id().is_some());
    }

    /// Loads the preset that lies `by` places on in the menu, and gives its name. In an app it passes over built-in
    /// ones that keep the speaker's own voice, and any that lets the real one through. There it first saves a
    /// sound that is no preset.
    pub fn step_preset(&mut self, by: isize, host: &dyn Host) -> String {
        let edits = Edits::new(host, &self.journal);
        self.views.presets.read_folder();
        let name = self.views.presets.step(by, &edits);
        edits.finish(false);
        name
    }

    /// Loads the preset of this name, whatever its case, spaces and hyphens: the user's own, or else a built-in one.
    /// Gives its name as the menu has it.
    pub fn load_preset(&mut self, name: &str, host: &dyn Host) -> Option<String> {
        let presets = &mut self.views.presets;
        presets.read_folder();
        let alike = presets.all().filter(|entry| plain(&entry.preset.name) == plain(name));
        let entry = alike.max_by_key(|entry| (entry.preset.name == name, entry.is_own()))?.clone();
        let edits = Edits::new(host, &self.journal);
        presets.switch_to(entry.clone(), &edits);
        edits.finish(false);
        Some(entry.preset.name.clone())
    }

    /// Loads a sound from outside the presets' folder. The menu lists it until the program ends.
    pub fn load_sound(&mut self, preset: Preset, host: &dyn Host) {
        let edits = Edits::new(host, &self.journal);
        self.views.presets.load_from_elsewhere(preset, &edits);
        edits.finish(false);
    }

    /// The name of the preset that is playing, if the sound is one.
    pub fn preset_name(&mut self, host: &dyn Host) -> Option<String> {
        self.views.presets.playing_name(&Edits::new(host, &self.journal))
    }

    /// The whole delay and its parts, in words.
    pub fn delay_in_words(&self, host: &dyn Host) -> String {
        self.views.delay(&Edits::new(host, &self.journal)).parts()
    }
}

impl Views {
    fn listen(&mut self, edits: &Edits) {
        edits.host.take_frames(&mut |mut frame: MonitorFrame| {
            if let Some(reading) = frame.reading.as_mut().filter(|_| edits.settings.bypass) {
                reading.output_hertz = [reading.input_hertz, None, None, None];
                reading.harmony_hertz = [None; 3];
            }
            self.live.take(&frame);
            frame.reading.into_iter().for_each(|reading| self.trace.push(reading));
        });
        edits.host.take_moments(&mut |moment| self.take.push(moment));
        self.take.settle();
    }

    fn show(&mut self, ui: &mut Ui, whole: Rect, edits: &Edits, journal: &RefCell<Journal>) {
        let inset = |rect: Rect| rect.shrink2(vec2(GAP / 2.0, 0.0));
        let (bar, rest) = above(whole.shrink(GAP), ROW);
        let (tabs, rest) = above(rest, ROW);
        let (body, foot) = above(rest, rest.height() - ROW - GAP / 2.0);
        self.top_bar(ui, inset(bar), edits);
        self.tabs(ui, inset(tabs), edits);
        self.page(ui, body, edits);
        self.files.show(ui.ctx(), edits, &mut self.presets);
        self.foot(ui, inset(foot).with_min_y(foot.bottom() - ROW), &mut journal.borrow_mut());
    }
}
