//! The row above the plot: the tools, what the one in hand snaps to, the zoom, and two menus.

use egui::{Align, Button, Checkbox, Layout, Ui};
use epiglot_editing::edit::{Draft, Edits, Lane, Pace, Scene, praat_tiers};
use epiglot_engine::Timebase;
use epiglot_offline::internal::Song;

use super::state::CurveEditor;
use super::tool::Tool;
use crate::controls::{Wanted, button, inline_field, marked_tab};
use crate::files::{FileRequest, Files};
use crate::help::Explained;
use crate::theme::GAP;

/// The room beside a button's name, which is less than usual so that the row fits the smallest window.
const TOOL_PADDING_POINTS: f32 = 6.0;
const MOST_BEATS_A_BAR: f32 = 32.0;
/// How much one click on + or − zooms.
const ZOOM_STEP_RATIO: f32 = 1.5;

impl CurveEditor {
    pub(super) fn toolbar(&mut self, ui: &mut Ui, draft: &Draft, scene: &Scene, edits: &Edits, files: &mut Files) {
        ui.spacing_mut().item_spacing.x = GAP / 2.0;
        ui.horizontal(|ui| {
            ui.spacing_mut().button_padding.x = TOOL_PADDING_POINTS;
            let has_curve = Lane::ALL.iter().any(|(lane, ..)| !lane.of(&draft.curves).is_empty());
            for tool in Tool::ALL {
                let is_in_use = match tool {
                    Tool::Notes => !draft.curves.note_edits.is_empty(),
                    Tool::Points => has_curve,
                    _ => false,
                };
                let name = format!("{tool:?}");
                if marked_tab(ui, &name, &name, self.tool == tool, is_in_use).explained(tool.help()).clicked() {
                    self.tool = tool;
                    self.selected.clear();
                }
            }
            ui.separator();
            if self.tool.is_for_notes() {
                self.notes.options(ui, scene, edits);
            } else {
                self.snapping(ui, draft);
            }
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                file_menu(ui, draft, scene, &self.timing.pace, edits, files);
                self.view_menu(ui, scene, edits);
                self.zoom_buttons(ui, scene);
                self.aligner.toggle(ui, edits, files);
            });
        });
    }

    fn zoom_buttons(&mut self, ui: &mut Ui, scene: &Scene) {
        if button(ui, true, "All", "Shows the whole take and curve") {
            self.view.forget();
        }
        let focus = self.notes.focus_seconds(self.view.times()) * scene.heard.per_second;
        for (sign, name, factor) in [("+", "Zoom in", ZOOM_STEP_RATIO), ("−", "Zoom out", ZOOM_STEP_RATIO.recip())] {
            let square = Button::new(sign).min_size(egui::Vec2::splat(ui.spacing().interact_size.y));
            if ui.add(square).explained(name).accessible_name(name).clicked() {
                let share = if self.tool.is_for_notes() {
                    (self.view.pace.result_of(focus) - self.view.start) / self.view.span
                } else {
                    0.5
                };
                self.view.zoom_time(factor, share.clamp(0.0, 1.0) as f32);
            }
        }
    }

    fn snapping(&mut self, ui: &mut Ui, draft: &Draft) {
        ui.weak("Snap to");
        let notes = ui.add_enabled(draft.lane == Lane::Pitch, Checkbox::new(&mut self.snap.to_notes, "notes"));
        notes.accessible_name("Snap to notes").explained("Points land on whole semitones");
        let beats = ui.checkbox(&mut self.snap.to_beats, "beats");
        beats.accessible_name("Snap to beats").explained("Points land on beats, at the song's tempo");
    }

    fn view_menu(&mut self, ui: &mut Ui, scene: &Scene, edits: &Edits) {
        let stays_open =
            egui::containers::menu::MenuConfig::new().close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside);
        let (menu, _) = egui::containers::menu::MenuButton::new("View").config(stays_open).ui(ui, |ui| {
            ui.add_enabled_ui(scene.axis.timebase == Timebase::Timeline, |ui| {
                ui.checkbox(&mut self.view.scrolls, "Scroll").explained("Keeps the playhead in sight");
                ui.checkbox(&mut self.counts_bars, "Ruler in bars")
                    .explained("Counts bars and beats in place of seconds");
            });
            let wanted = Wanted { is_whole: true, ..Wanted::new("Beats in a bar", "", 1.0..=MOST_BEATS_A_BAR) };
            ui.horizontal(|ui| {
                ui.label(wanted.name);
                let typed = inline_field(ui, &self.snap.beats_a_bar.to_string(), &wanted, edits);
                self.snap.beats_a_bar = typed.map_or(self.snap.beats_a_bar, |count| count as u8);
            });
        });
        menu.explained("Scrolling, and the ruler");
    }
}

fn file_menu(ui: &mut Ui, draft: &Draft, scene: &Scene, pace: &Pace, edits: &Edits, files: &mut Files) {
    let menu = ui.menu_button("File", |ui| {
        if button(ui, !files.is_busy(), "Load melody", "Takes the pitch curve from a PitchTier or a recording") {
            files.ask(FileRequest::Melody);
        }
        if button(
            ui,
            edits.host.capabilities().has_song,
            "Load words",
            "Shows the words of a TextGrid or a label file over the syllables",
        ) {
            files.ask(FileRequest::Words);
        }
        if button(ui, !scene.sheet.blocks().is_empty(), "Export MIDI", "Writes the lead's notes as they come out") {
            let beats_per_minute = 60.0 * scene.axis.bars_per_second * f64::from(scene.axis.beats_a_bar);
            let song = Song { beats_per_minute, tuning_hertz: scene.settings.tuning };
            let mut notes = scene.sheet.finished().played_notes();
            notes.iter_mut().for_each(|note| note.span = note.span.map(|seconds| pace.result_of(seconds)));
            files.ask(FileRequest::Notes(notes, song));
        }
        if button(ui, true, "Export tiers", "Writes a Praat tier for each curve that is in use, with the notes' edits")
        {
            praat_tiers(&draft.curves, scene)
                .map_or_else(|problem| edits.warn(problem), |tiers| files.ask(FileRequest::Tiers(tiers)));
        }
        if button(
            ui,
            true,
            "Export preset",
            "Writes the whole sound with the notes' edits, for epiglot render --preset",
        ) {
            files.ask(FileRequest::Preset);
        }
    });
    menu.response.explained("Load a melody or the words, or export the notes, the curves or the whole sound");
}
