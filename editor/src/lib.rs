//! Epiglot's views. They know no plugin framework and no window, and hold no musical logic: that is in
//! `epiglot-editing`. A program implements that crate's `Host`, keeps a `Document`, and calls [`Editor::show`] in each
//! frame of egui.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod bars;
mod controls;
mod corner;
mod curves;
mod files;
pub mod help;
mod live;
mod page;
mod pages;
mod presets;
pub mod size;
#[cfg(test)]
mod tests;
pub mod theme;
mod views;

use std::cell::RefCell;
use std::path::Path;

use egui::style::ScrollStyle;
use egui::{Rect, ScrollArea, Sense, Stroke, StrokeKind, Ui, vec2};
use epiglot_editing::document::Document;
use epiglot_editing::edit::{Edits, Host, Journal};
use epiglot_editing::take::KeyFinder;
use epiglot_offline::internal::read_words;

use self::curves::CurveEditor;
use self::files::Files;
pub use self::files::{FileRequest, Picker, Task, explain};
use self::live::Live;
use self::page::Page;
use self::presets::PresetBar;
pub use self::theme::install as install_theme;
use self::theme::{GAP, ROW, above};
use self::views::Views;

/// What the views remember between frames: the page, the zoom of the curves, the displays and any open dialog.
#[derive(Default)]
pub struct Editor {
    page: Page,
    live: Live,
    preset_bar: PresetBar,
    curves: CurveEditor,
    files: Files,
    key_finder: KeyFinder,
}

impl Editor {
    /// An editor that asks for files by the system's dialog if it `tries_system`. The default has only its own.
    pub fn new(tries_system: bool) -> Self {
        let mut editor = Self::default();
        editor.files.picker.tries_system = tries_system;
        editor
    }

    /// An editor for the recording at `path`. It is on the Take page, and looks for files beside the recording.
    pub fn for_recording(path: &Path, tries_system: bool) -> Self {
        let mut editor = Self { page: Page::Take, ..Self::new(tries_system) };
        editor.files.picker.start_beside(path);
        editor
    }

    /// Shows the words of the label file at `path` over the syllables. An error is a sentence for the user.
    pub fn load_words(&mut self, path: &Path) -> Result<(), String> {
        self.files.words = Some(read_words(path).map_err(|error| explain(&error))?);
        Ok(())
    }

    /// Draws one frame of `document` over all of `ui`.
    pub fn show(&mut self, ui: &mut Ui, document: &mut Document, host: &dyn Host) {
        document.listen(host, |frame| self.live.take(frame));
        let (Self { page, live, preset_bar, curves, files, key_finder }, Document { presets, journal, trace, take }) =
            (self, document);
        let mut views = Views { page, live, preset_bar, curves, files, key_finder, presets, trace, take };
        let edits = Edits::new(host, journal);
        let window = ui.max_rect();
        ui.painter().rect_filled(window, 0, theme::BACKGROUND);
        let size = window.size().max(size::SMALLEST + vec2(0.0, if host.deck().is_some() { ROW + GAP } else { 0.0 }));
        if (size - window.size()).max_elem() > 1.0 {
            bars::too_small(ui);
            ui.spacing_mut().scroll = ScrollStyle::solid();
            ScrollArea::both().show(ui, |ui| {
                let (rect, _) = ui.allocate_exact_size(size, Sense::hover());
                views.show(ui, rect, &edits, journal);
            });
        } else {
            views.show(ui, window, &edits, journal);
        }
        if edits.settings.bypass && host.deck().is_none() {
            ui.painter().rect_stroke(window, 0, Stroke::new(GAP / 2.0, theme::ALARM), StrokeKind::Inside);
        }
        if !host.capabilities().has_window_frame {
            corner::show(ui, window);
        }
        edits.finish(ui.ctx().dragged_id().is_some());
    }
}

impl Views<'_> {
    fn show(&mut self, ui: &mut Ui, whole: Rect, edits: &Edits, journal: &RefCell<Journal>) {
        let inset = |rect: Rect| rect.shrink2(vec2(GAP / 2.0, 0.0));
        let (bar, mut rest) = above(whole.shrink(GAP), ROW);
        if let Some(deck) = edits.host.deck() {
            let row;
            (row, rest) = above(rest, ROW);
            self.curves.transport(ui, inset(row), deck, edits);
        }
        let (tabs, rest) = above(rest, ROW);
        let (body, foot) = above(rest, rest.height() - ROW - GAP / 2.0);
        self.top_bar(ui, inset(bar), edits);
        self.tabs(ui, inset(tabs), edits);
        self.page(ui, body, edits);
        self.files.show(ui.ctx(), edits, self.presets);
        self.foot(ui, inset(foot).with_min_y(foot.bottom() - ROW), &mut journal.borrow_mut());
    }
}
