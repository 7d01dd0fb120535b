//! Epiglot's views. They know no plugin framework and no window: a program implements [`Host`], and calls
//! [`Editor::show`] in each frame of egui.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod controls;
mod corner;
mod curves;
mod help;
mod host;
mod live;
pub mod monitor;
pub mod number;
mod pad;
mod presets;
pub mod size;
mod tab;
#[cfg(test)]
mod tests;
mod theme;
mod trace;

use std::path::PathBuf;

use egui::{Align, Button, Label, Layout, Rect, RichText, Ui, UiBuilder};
use epiglot_engine::Parameter;

use self::controls::Continuous;
use self::curves::CurveEditor;
pub use self::host::Host;
use self::live::Live;
use self::presets::Presets;
pub use self::presets::user_folder as user_preset_folder;
use self::tab::Tab;
pub use self::theme::install as install_theme;
use self::theme::{GAP, ROW, above, beside, card};
use self::trace::Trace;

const KNOBS: [(&str, [&str; 2]); 3] =
    [("pitch", ["lower", "higher"]), ("tract", ["smaller", "larger"]), ("duration", ["faster", "slower"])];
/// The live view's share of the height; at the smallest size the rest just holds the longest panel.
const LIVE_SHARE: f32 = 0.45;

/// All views, with what they remember between frames: the tab, A/B, undo and the sound just heard.
pub struct Editor {
    tab: Tab,
    trace: Trace,
    live: Live,
    presets: Presets,
    curves: CurveEditor,
}

impl Editor {
    /// Without a folder, the user can save no presets.
    pub fn new(preset_folder: Option<PathBuf>) -> Self {
        let presets = Presets::new(preset_folder);
        Self {
            tab: Tab::Voice,
            trace: Trace::default(),
            live: Live::default(),
            presets,
            curves: CurveEditor::default(),
        }
    }

    /// Draws one frame over all of `ui`.
    pub fn show(&mut self, ui: &mut Ui, host: &dyn Host) {
        host.take_frames(&mut |frame| {
            self.live.take(&frame);
            if let Some(reading) = frame.reading {
                self.trace.push(reading);
            }
        });
        let whole = ui.max_rect();
        ui.painter().rect_filled(whole, 0, theme::BACKGROUND);
        let (bar, rest) = above(whole.shrink(GAP), ROW + GAP);
        let (body, foot) = above(rest, rest.height() - ROW - GAP / 2.0);

        self.bar(&mut strip(ui, "bar", bar), host);
        if self.tab == Tab::Curves {
            let mut ui = ui.new_child(UiBuilder::new().id_salt("curves").max_rect(body));
            self.curves.show(&mut ui, host, &self.trace);
        } else {
            self.instrument(ui, body, host);
        }
        self.foot(&mut strip(ui, "foot", foot));
        corner::show(ui, whole);
    }

    fn bar(&mut self, ui: &mut Ui, host: &dyn Host) {
        ui.spacing_mut().item_spacing.x = GAP / 2.0;
        ui.label(RichText::new("Epiglot").font(theme::LARGE).color(theme::OUTPUT));
        ui.add_space(2.0 * GAP);
        for tab in Tab::ALL {
            let response = ui.add(Button::selectable(self.tab == tab, tab.name()));
            help::offer(&response, tab.help());
            if response.clicked() {
                self.tab = tab;
            }
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if let Some(bypass) = Parameter::find("bypass") {
                controls::toggle(ui, bypass, host);
            }
            ui.add_space(GAP);
            self.presets.bar(ui, host);
        });
    }

    fn instrument(&mut self, ui: &mut Ui, rect: Rect, host: &dyn Host) {
        let (live, lower) = above(rect, LIVE_SHARE * rect.height());
        self.live.show(ui, live, host.settings().slack);
        let (left, right) = beside(lower, (lower.width() - GAP) / 2.0);
        knobs(&mut card(ui, "knobs", left), host);
        let ui = &mut card(ui, self.tab.name(), right);
        if self.tab != Tab::Voice {
            controls::rows(ui, &self.tab.ids(), host);
        } else if let Some(preset) = pad::show(ui, &self.presets, host) {
            self.presets.load(preset, host);
        }
    }

    fn foot(&mut self, ui: &mut Ui) {
        let help = help::take(ui.ctx()).unwrap_or_else(|| self.tab.help().to_owned());
        let Some(problem) = self.presets.problem.clone() else {
            ui.add(Label::new(RichText::new(help).color(theme::DIM_TEXT)).truncate());
            return;
        };
        if ui.button("Dismiss").clicked() {
            self.presets.problem = None;
        }
        ui.add(Label::new(RichText::new(problem).color(theme::WARNING)).truncate());
    }
}

fn strip(ui: &mut Ui, name: &str, rect: Rect) -> Ui {
    let inside = rect.shrink2(egui::vec2(1.5 * GAP, 0.0));
    ui.new_child(UiBuilder::new().id_salt(name).max_rect(inside).layout(Layout::left_to_right(Align::Center)))
}

fn knobs(ui: &mut Ui, host: &dyn Host) {
    let (mut rest, below) = above(ui.max_rect(), ui.max_rect().height() - 2.0 * (ROW + GAP) - GAP);
    let width = (rest.width() - 2.0 * GAP) / 3.0;
    for (id, ends) in KNOBS {
        let place;
        (place, rest) = beside(rest, width);
        if let Some(control) = Continuous::find(id, host) {
            controls::knob(ui, place, control, ends);
        }
    }
    controls::rows(&mut ui.new_child(UiBuilder::new().max_rect(below)), &["mix", "gain"], host);
}
