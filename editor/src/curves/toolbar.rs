//! The two rows above the plot: which curve and which tool, then the axes.

use egui::{Button, Ui};
use epiglot_editing::edit::{Draft, Edits, Lane, Scene, praat_tiers};
use epiglot_editing::take::Trace;
use epiglot_engine::Timebase;

use super::state::CurveEditor;
use super::tool::Tool;
use crate::controls::{Wanted, button, inline_field, marked_tab};
use crate::files::{FileRequest, Files};
use crate::help::Explained;
use crate::theme::GAP;

/// The longest loop.
const MOST_BARS: u16 = 256;
const MOST_BEATS_A_BAR: f32 = 32.0;
/// How much one click on + or − zooms.
const ZOOM_STEP_RATIO: f32 = 1.5;

impl CurveEditor {
    pub(super) fn toolbar(
        &mut self,
        ui: &mut Ui,
        draft: &mut Draft,
        scene: &Scene,
        edits: &Edits,
        trace: &Trace,
        files: &mut Files,
    ) {
        ui.spacing_mut().item_spacing.x = GAP / 2.0;
        ui.horizontal_wrapped(|ui| {
            for (tool, name) in Tool::ALL {
                if ui.add(Button::new(name).selected(self.tool(scene) == tool)).explained(tool.help()).clicked() {
                    self.tool = Some(tool);
                    self.selected.clear();
                }
            }
            ui.separator();
            ui.weak("Curve");
            for (lane, name, help) in Lane::ALL {
                let is_in_use = !lane.of(&draft.curves).is_empty();
                if marked_tab(ui, name, &format!("{name} curve"), draft.lane == lane, is_in_use)
                    .explained(help)
                    .clicked()
                {
                    draft.lane = lane;
                    self.selected.clear();
                }
            }
            ui.separator();
            if button(ui, !draft.points().is_empty(), "Clear", "Deletes every point of this curve") {
                draft.clear();
                self.selected.clear();
            }
            melody_buttons(ui, draft, scene, edits, trace, files);
        });
        ui.horizontal_wrapped(|ui| {
            self.zoom_buttons(ui, draft);
            ui.separator();
            self.snapping(ui, draft, edits);
            ui.separator();
            timebase(ui, draft, scene, edits);
            if draft.lane == Lane::Pitch {
                ui.separator();
                pitch_mode(ui, draft, scene);
            }
        });
    }

    fn zoom_buttons(&mut self, ui: &mut Ui, draft: &Draft) {
        for (sign, name, factor) in [("−", "Zoom out", ZOOM_STEP_RATIO.recip()), ("+", "Zoom in", ZOOM_STEP_RATIO)] {
            let square = Button::new(sign).min_size(egui::Vec2::splat(ui.spacing().interact_size.y));
            if ui.add(square).explained(name).accessible_name(name).clicked() {
                self.view.zoom_time(factor, 0.5);
            }
        }
        if button(ui, true, "Fit", "Shows the whole take and curve") {
            self.view.forget();
        }
        if draft.timebase() == Timebase::Timeline {
            ui.checkbox(&mut self.view.scrolls, "Scroll").explained("Keeps the playhead in sight");
        }
    }

    fn snapping(&mut self, ui: &mut Ui, draft: &Draft, edits: &Edits) {
        ui.weak("Snap to");
        if draft.lane == Lane::Pitch {
            let notes = ui.checkbox(&mut self.snap.to_notes, "notes");
            notes.accessible_name("Snap to notes").explained("Points land on whole semitones");
        }
        let beats = ui.checkbox(&mut self.snap.to_beats, "beats");
        beats.accessible_name("Snap to beats").explained("Points land on beats, at the song's tempo");
        if self.snap.to_beats {
            let wanted = Wanted { is_whole: true, ..Wanted::new("Beats in a bar", "", 1.0..=MOST_BEATS_A_BAR) };
            let typed = inline_field(ui, &format!("{} a bar", self.snap.beats_a_bar), &wanted, edits);
            self.snap.beats_a_bar = typed.map_or(self.snap.beats_a_bar, |count| count as u8);
        }
    }
}

fn melody_buttons(ui: &mut Ui, draft: &Draft, scene: &Scene, edits: &Edits, trace: &Trace, files: &mut Files) {
    let is_song = scene.axis.timebase == Timebase::Timeline && scene.heard.take.extent().is_some();
    let help = format!(
        "Turns the melody of the {} into the pitch curve, in place of this one",
        if is_song { "take" } else { "last phrase" }
    );
    if button(ui, !files.is_busy(), "Capture", &help) {
        match is_song {
            true => files.capture(scene.heard.take.pitch_track(), Timebase::Timeline),
            false => files.capture(trace.last_phrase().pitch_track(), Timebase::Phrase),
        }
    }
    let menu = ui.menu_button("File", |ui| {
        if button(ui, !files.is_busy(), "Load melody", "Takes the pitch curve from a PitchTier or a recording") {
            files.ask(FileRequest::Melody);
        }
        if button(ui, true, "Export tiers", "Writes a Praat tier for each curve that is in use") {
            praat_tiers(&draft.curves, scene)
                .map_or_else(|problem| edits.warn(problem), |tiers| files.ask(FileRequest::Tiers(tiers)));
        }
        if button(ui, true, "Export preset", "Writes the whole sound, for epiglot render --preset") {
            files.ask(FileRequest::Preset);
        }
    });
    menu.response.explained("Load a melody, or export the curves or the whole sound");
}

fn timebase(ui: &mut Ui, draft: &mut Draft, scene: &Scene, edits: &Edits) {
    let (mut timebase, bars_per_second) = (draft.timebase(), scene.axis.bars_per_second);
    let last_seconds = draft.points().last().map_or(0.0, |point| point.time);
    let bars = match timebase {
        Timebase::Bars(bars) => bars,
        _ => ((last_seconds * bars_per_second).ceil() as u16).clamp(1, MOST_BARS),
    };
    for (choice, name, help) in [
        (Timebase::Timeline, "Timeline", "The curve runs once, along the song"),
        (Timebase::Phrase, "Phrase", "The curve starts again with each phrase"),
        (Timebase::Bars(bars), "Bars", "The curve loops in time with the song"),
    ] {
        ui.add_enabled_ui(draft.has_song || !draft.points().is_empty(), |ui| {
            ui.selectable_value(&mut timebase, choice, name).explained(help);
        });
    }
    if let Timebase::Bars(bars) = &mut timebase {
        let wanted = Wanted { is_whole: true, ..Wanted::new("The loop", "bars", 1.0..=MOST_BARS.into()) };
        *bars = inline_field(ui, &format!("{bars} bars"), &wanted, edits).map_or(*bars, |count| count as u16);
    }
    if timebase != draft.timebase() {
        draft.set_timebase(timebase, bars_per_second);
    }
}

fn pitch_mode(ui: &mut Ui, draft: &mut Draft, scene: &Scene) {
    for (absolute, name, help) in [
        (false, "Offset", "The curve is added to the speaker's melody"),
        (true, "Absolute", "The curve replaces the speaker's melody"),
    ] {
        if ui.selectable_label(draft.curves.absolute_pitch == absolute, name).explained(help).clicked() {
            draft.set_pitch_mode(absolute, scene);
        }
    }
}
