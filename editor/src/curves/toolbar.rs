//! The two rows above the curve: which curve and what to do with it, then its axes.

use egui::{Button, DragValue, Key, Modifiers, Response, Ui};
use epiglot_engine::Timebase;

use super::clock::Clock;
use super::draft::{Draft, Lane};
use super::melody::MelodyTask;
use super::{CurveEditor, heard};
use crate::help;
use crate::trace::Trace;

const MOST_BARS: u16 = 256;
const ZOOM_STEP: f32 = 1.5;

impl CurveEditor {
    pub(super) fn toolbar(&mut self, ui: &mut Ui, draft: &mut Draft, trace: &Trace) {
        ui.horizontal_wrapped(|ui| {
            for (lane, name, help) in Lane::ALL {
                let tab = ui.selectable_value(&mut draft.lane, lane, name).explained(help);
                if named(tab, &format!("{name} curve")).changed() {
                    self.start_afresh();
                }
            }
            ui.separator();
            self.history_buttons(ui, draft);
            ui.separator();
            self.melody_buttons(ui, trace);
            ui.separator();
            self.zoom_buttons(ui, draft);
        });
        ui.horizontal_wrapped(|ui| {
            self.timebase(ui, draft, trace);
            if draft.lane == Lane::Pitch {
                ui.separator();
                pitch_mode(ui, draft, trace);
            }
            ui.separator();
            self.snapping(ui, draft);
        });
    }

    fn history_buttons(&mut self, ui: &mut Ui, draft: &mut Draft) {
        // A text field has an undo of its own.
        let typing = ui.ctx().text_edit_focused();
        let pressed = |modifiers| !typing && ui.input_mut(|input| input.consume_key(modifiers, Key::Z));
        let (redo, undo) = (pressed(Modifiers::COMMAND | Modifiers::SHIFT), pressed(Modifiers::COMMAND));
        if button(ui, self.history.can_undo(), "Undo", "Takes back the last change to the curves (Ctrl+Z)") || undo {
            self.history.undo(&mut draft.curves);
            self.selected = None;
            self.notice = None;
        }
        if button(ui, self.history.can_redo(), "Redo", "Makes that change again (Ctrl+Shift+Z)") || redo {
            self.history.redo(&mut draft.curves);
            self.selected = None;
            self.notice = None;
        }
        if button(ui, !draft.points().is_empty(), "Clear", "Deletes every point of this curve") {
            draft.clear();
            self.notice = None;
        }
    }

    fn melody_buttons(&mut self, ui: &mut Ui, trace: &Trace) {
        if button(ui, self.task.is_none(), "Capture", "Turns the last phrase heard into the pitch curve") {
            self.task = Some(MelodyTask::capture(heard::last_phrase(trace)));
            self.chooser.is_open = false;
        }
        ui.toggle_value(&mut self.chooser.is_open, "Load melody")
            .explained("Takes the pitch curve from a PitchTier or a recording");
    }

    fn zoom_buttons(&mut self, ui: &mut Ui, draft: &Draft) {
        for (sign, name, factor) in [("-", "Zoom out", ZOOM_STEP.recip()), ("+", "Zoom in", ZOOM_STEP)] {
            let square = Button::new(sign).min_size(egui::Vec2::splat(ui.spacing().interact_size.y));
            if named(ui.add(square).explained(name), name).clicked() {
                self.view.zoom_time(factor, 0.5);
            }
        }
        if button(ui, true, "Fit", "Shows the whole curve") {
            self.view.forget();
        }
        if draft.timebase() == Timebase::Timeline {
            ui.checkbox(&mut self.view.scrolls, "Scroll").explained("Keeps the playhead in sight");
        }
    }

    fn timebase(&self, ui: &mut Ui, draft: &mut Draft, trace: &Trace) {
        let mut timebase = draft.timebase();
        let bars_per_second = Clock::new(timebase, trace, self.snap.beats_a_bar).bars_per_second;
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
            ui.selectable_value(&mut timebase, choice, name).explained(help);
        }
        if let Timebase::Bars(bars) = &mut timebase {
            let length = DragValue::new(bars).range(1..=MOST_BARS).clamp_existing_to_range(false).speed(0.05);
            named(ui.add(length), "Bars in the loop").explained("Bars in the loop");
        }
        if timebase != draft.timebase() {
            draft.set_timebase(timebase, bars_per_second);
        }
    }

    fn snapping(&mut self, ui: &mut Ui, draft: &Draft) {
        ui.label("Snap to");
        if draft.lane == Lane::Pitch {
            let notes = ui.checkbox(&mut self.snap.to_notes, "notes");
            named(notes, "Snap to notes").explained("Points land on whole semitones");
        }
        let beats = ui.checkbox(&mut self.snap.to_beats, "beats");
        named(beats, "Snap to beats").explained("Points land on beats, at the song's tempo");
        if self.snap.to_beats {
            let count = DragValue::new(&mut self.snap.beats_a_bar).range(1..=32).speed(0.05).suffix(" a bar");
            named(ui.add(count), "Beats in a bar").explained("The equal steps that a bar is divided into");
        }
    }
}

fn pitch_mode(ui: &mut Ui, draft: &mut Draft, trace: &Trace) {
    for (absolute, name, help) in [
        (false, "Offset", "The curve is added to the speaker's melody"),
        (true, "Absolute", "The curve replaces the speaker's melody"),
    ] {
        if ui.selectable_label(draft.curves.absolute_pitch == absolute, name).explained(help).clicked() {
            draft.set_absolute_pitch(absolute, heard::centre_hertz(trace));
        }
    }
}

/// Tells whether it was clicked.
pub fn button(ui: &mut Ui, enabled: bool, name: &str, help: &str) -> bool {
    ui.add_enabled(enabled, Button::new(name)).explained(help).clicked()
}

/// Gives a screen reader a fuller name than the control shows.
pub fn named(control: Response, name: &str) -> Response {
    control.ctx.accesskit_node_builder(control.id, |node| node.set_label(name));
    control
}

pub trait Explained {
    /// Gives the control its line of help.
    fn explained(self, text: &str) -> Self;
}

impl Explained for Response {
    fn explained(self, text: &str) -> Self {
        help::offer(&self, text);
        self
    }
}
