//! The row for the tools that work on a curve: which curve, what it snaps to, and what its time and values mean.

use egui::Ui;
use epiglot_editing::edit::{Draft, Edits, Lane, Scene};
use epiglot_editing::take::Trace;
use epiglot_engine::Timebase;

use super::state::CurveEditor;
use crate::controls::{Wanted, button, inline_field, marked_tab};
use crate::files::Files;
use crate::help::Explained;

/// The longest loop.
const MOST_BARS: u16 = 256;

impl CurveEditor {
    pub(super) fn curve_row(
        &mut self,
        ui: &mut Ui,
        draft: &mut Draft,
        scene: &Scene,
        edits: &Edits,
        trace: &Trace,
        files: &mut Files,
    ) {
        ui.horizontal_wrapped(|ui| {
            for (lane, name, help) in Lane::ALL {
                let is_in_use = !lane.of(&draft.curves).is_empty();
                let tab = marked_tab(ui, name, &format!("{name} curve"), draft.lane == lane, is_in_use);
                if tab.explained(help).clicked() {
                    (draft.lane, self.lane) = (lane, lane);
                    self.selected.clear();
                }
            }
            if button(ui, !draft.points().is_empty(), "Clear", "Deletes every point of this curve") {
                draft.clear();
                self.selected.clear();
            }
            ui.separator();
            timebase(ui, draft, scene, edits);
            if draft.lane == Lane::Pitch {
                ui.separator();
                pitch_mode(ui, draft, scene, edits);
                capture(ui, scene, trace, files);
            }
        });
    }
}

fn capture(ui: &mut Ui, scene: &Scene, trace: &Trace, files: &mut Files) {
    let take = scene.heard.take;
    let is_song = scene.axis.timebase == Timebase::Timeline && take.extent().is_some();
    let source = if is_song { "take" } else { "last phrase" };
    let help = format!("Turns the melody of the {source} into the pitch curve, in place of this one");
    if button(ui, !files.is_busy(), "Capture", &help) {
        match is_song {
            true => files.capture(take.pitch_track(), Timebase::Timeline, take.heard_seconds()),
            false => files.capture(trace.last_phrase().pitch_track(), Timebase::Phrase, Vec::new()),
        }
    }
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
    // The field keeps its room on every timebase, so that the buttons beside it stand still.
    let wanted = Wanted { is_whole: true, ..Wanted::new("The loop", "bars", 1.0..=MOST_BARS.into()) };
    let text = if bars == 1 { "1 bar".to_owned() } else { format!("{bars} bars") };
    let typed = ui.add_enabled_ui(matches!(timebase, Timebase::Bars(_)), |ui| inline_field(ui, &text, &wanted, edits));
    timebase = typed.inner.map_or(timebase, |count| Timebase::Bars(count as u16));
    if timebase != draft.timebase() {
        draft.set_timebase(timebase, bars_per_second);
    }
}

fn pitch_mode(ui: &mut Ui, draft: &mut Draft, scene: &Scene, edits: &Edits) {
    for (absolute, name, help) in [
        (false, "Offset", "The curve is added to the speaker's melody"),
        (true, "Absolute", "The curve replaces the speaker's melody"),
    ] {
        if ui.selectable_label(draft.curves.absolute_pitch == absolute, name).explained(help).clicked() {
            draft.set_pitch_mode(absolute, scene).unwrap_or_else(|problem| edits.warn(problem));
        }
    }
}
