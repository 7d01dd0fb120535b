//! The Take page: the voice's notes, and the four curves over them.
//!
//! Each frame takes the curves from the host, lets the controls change that copy, and puts it back if it differs. A
//! preset or a host that replaces the curves therefore needs to tell the editor nothing.

mod align;
mod canvas;
mod curve_row;
mod group;
mod handles;
mod inspector;
mod notes;
mod paint;
mod pencil;
mod roll;
mod state;
mod strips;
mod timing;
mod tool;
mod toolbar;
mod transport;
mod view;

use egui::{Ui, Vec2, vec2};
use epiglot_editing::edit::{Draft, Edits, Lane, Scene};
use epiglot_editing::sheet::Sources;
use epiglot_editing::take::{Heard, Take, TimeAxis, Trace};
use epiglot_engine::Timebase;

pub use self::state::CurveEditor;
use self::tool::Tool;
use crate::files::Files;

const SMALLEST_PLOT_POINTS: Vec2 = vec2(100.0, 60.0);

impl CurveEditor {
    /// Draws the toolbar, the plot and the inspector over all of `ui`.
    pub fn show(&mut self, ui: &mut Ui, edits: &Edits, trace: &Trace, take: &Take, files: &mut Files) {
        let lanes = |curves| Lane::ALL.map(|(lane, ..)| lane.of(curves));
        if lanes(&edits.curves()) != lanes(&self.seen) {
            self.selected.clear();
        }
        if files.take_new_melody() {
            (self.lane, self.tool) = (Lane::Pitch, Tool::Points);
            self.view.forget();
        }
        if let Some(words) = files.words.take() {
            self.words = words;
        }
        let lane = if self.tool.is_for_notes() { Lane::Pitch } else { self.lane };
        let mut draft = Draft { curves: (*edits.curves()).clone(), lane, has_song: edits.host.capabilities().has_song };
        let (mut recent, mut sheet) = (std::mem::take(&mut self.recent), std::mem::take(&mut self.sheet));
        let axis = self.axis(&draft, take, trace, edits);
        let (heard, settings) = (Heard::new(take, &mut recent, trace, &axis), &edits.settings);
        let (latency, early_seconds) = (edits.host.latency(), edits.early_seconds());
        sheet.follow(&Sources {
            take: heard.take,
            axis: &axis,
            curves: &draft.curves,
            settings,
            latency,
            early_seconds,
        });
        let shown = self.view.times().map(|time| time / heard.per_second);
        if sheet.work(shown, self.notes.focus_seconds(shown)) {
            ui.ctx().request_repaint();
        }

        let (scene, tool) = (Scene { settings, axis, heard, sheet: &sheet }, self.tool);
        self.toolbar(ui, &draft, &scene, edits, files);
        if !tool.is_for_notes() {
            self.curve_row(ui, &mut draft, &scene, edits, trace, files);
        }
        self.aligner.take_up(&scene, edits, files);
        if self.aligner.is_open {
            let chosen = if tool.is_for_notes() { self.notes.chosen_indices(&sheet) } else { Vec::new() };
            ui.horizontal(|ui| self.aligner.row(ui, &chosen, &scene, edits, files));
        }
        if self.tool == tool && self.timebase(&draft, take) == axis.timebase {
            self.plot_and_inspector(ui, &mut draft, &scene, edits);
        } else {
            ui.ctx().request_discard("another tool or axis");
        }
        if let Some(seconds) = self.notes.needed_seconds(&sheet) {
            sheet.finish_until(seconds);
            self.notes.act(&mut draft, &Scene { settings, axis, heard, sheet: &sheet }, edits);
        }
        if let Some(blocks) = self.aligner.wanted.take().filter(|_| axis.timebase == Timebase::Timeline) {
            sheet.finish_until(if edits.host.deck().is_some() { 0.0 } else { f64::MAX });
            self.aligner.align(blocks, &mut draft, &Scene { settings, axis, heard, sheet: &sheet }, edits);
        }

        (self.recent, self.sheet) = (recent, sheet);
        if ui.ctx().dragged_id().is_none() {
            self.grabbed = None;
            self.notes.let_go();
        }
        if draft.curves != *edits.curves() {
            ui.ctx().request_repaint();
        }
        edits.set_curves(draft.curves);
        self.seen = edits.curves();
    }

    /// The axis on show. A recording's timeline has its deck's playhead, and is drawn at the pace at which it comes out,
    /// unless that pace is the very curve in hand.
    fn axis(&mut self, draft: &Draft, take: &Take, trace: &Trace, edits: &Edits) -> TimeAxis {
        let axis = TimeAxis::new(self.timebase(draft, take), trace, self.snap.beats_a_bar);
        let deck = edits.host.deck().filter(|_| axis.timebase == Timebase::Timeline);
        let pace = deck.filter(|_| draft.lane != Lane::Duration).map(|_| self.timing.pace.clone());
        self.view.set_pace(pace.unwrap_or_default(), deck.map(|deck| deck.recording.seconds()));
        let transport = deck.map(|deck| deck.transport());
        transport.map_or(axis, |transport| TimeAxis {
            now: Some(transport.seconds),
            is_stopped: !transport.is_playing,
            ..axis
        })
    }

    /// The timebase on show. Notes lie on the song's timeline once there are any there.
    fn timebase(&self, draft: &Draft, take: &Take) -> Timebase {
        let has_notes = take.extent().is_some() || draft.has_song && !draft.curves.note_edits.is_empty();
        if self.tool.is_for_notes() && has_notes { Timebase::Timeline } else { draft.timebase() }
    }

    /// Draws the plot and the rows under it. With those above there are always three, so that it keeps its size.
    fn plot_and_inspector(&mut self, ui: &mut Ui, draft: &mut Draft, scene: &Scene, edits: &Edits) {
        let (tool, inspected) = (self.tool, self.notes.inspected(scene.sheet));
        let row = ui.spacing().interact_size.y + ui.spacing().item_spacing.y;
        let footer = if tool.is_for_notes() { 2.0 * row } else { row };
        self.canvas(ui, (ui.available_size() - vec2(0.0, footer)).max(SMALLEST_PLOT_POINTS), draft, scene, edits);
        if tool.is_for_notes() {
            self.notes.inspector(ui, tool.help(), &inspected, scene, edits);
        } else {
            ui.horizontal(|ui| self.inspector(ui, draft, scene, edits));
        }
    }
}
