//! The notes as controls: a click chooses one, and a drag, a double click or the arrow keys move it.

use egui::{CursorIcon, EventFilter, Key, Modifiers, PointerButton, Pos2, Rect, Response, Sense, Ui, Vec2, WidgetInfo};
use epiglot_editing::edit::{Action, Scene};
use epiglot_engine::Timebase;

use super::blobs::Blob;
use super::grips::Grip;
use super::plot::Plot;
use super::state::{NoteEditor, Request};
use crate::curves::tool::Tool;
use crate::curves::view::View;
use crate::help::Explained;

/// The step by which the arrow keys move a note while Shift is held.
const FINE_SEMITONES: f32 = 0.1;
/// A drag goes in pitch unless it starts this many times as far sideways as up or down.
const SIDEWAYS_RATIO: f32 = 2.0;
const HELP: &str =
    "Drag up, down or sideways; Shift leaves the scale. A double click puts it in tune. Ctrl or Shift chooses more";
pub(super) const HARMONY_HELP: &str =
    "Drag a note of this harmony up or down. A double click silences it, or lets it sing";

impl NoteEditor {
    /// Applies the input on the notes in sight, and gives their handles.
    pub fn interact(
        &mut self,
        ui: &Ui,
        ground: &Response,
        blobs: &[Blob],
        tool: Tool,
        view: &mut View,
        scene: &Scene,
    ) -> Vec<Grip> {
        let (rect, blocks) = (ground.rect, scene.sheet.blocks());
        let plot = Plot {
            rect,
            seconds_a_point: (view.time_a_point(rect) / scene.heard.per_second) as f32,
            semitones_a_point: view.height_span / rect.height(),
            is_song: scene.axis.timebase == Timebase::Timeline,
        };
        let mut grips = Vec::new();
        for (number, blob) in (1..).zip(blobs) {
            let reach = plot.hold(blob.rect);
            let response =
                ui.interact(reach, ground.id.with(("note", blocks[blob.index].slots.start)), Sense::click_and_drag());
            response.widget_info(|| WidgetInfo::slider(true, blob.note.into(), format!("Note {number}")));
            if response.is_pointer_button_down_on() || response.clicked() {
                view.hold();
            }
            if tool == Tool::Split {
                grips.extend(self.cut(response, blob, view, plot, scene));
            } else {
                let help = if self.voice.is_some() { HARMONY_HELP } else { HELP };
                self.handle_note(&response.on_hover_cursor(CursorIcon::Grab).explained(help), blob, plot, scene);
            }
        }
        if tool == Tool::Notes && self.voice.is_none() && plot.is_song {
            grips.extend(self.grips(ui, ground, blobs, plot, scene));
        }
        if self.request.is_some() {
            view.hold();
        }
        grips
    }

    /// Chooses the notes in the box that is being drawn, and gives that box.
    pub fn band(&mut self, ground: &Response, pointer: Pos2, view: &mut View, scene: &Scene) -> Rect {
        let (origin, modifiers) = ground.ctx.input(|input| (input.pointer.press_origin(), input.modifiers));
        let band = Rect::from_two_pos(origin.unwrap_or(pointer), pointer);
        if !(modifiers.shift || modifiers.command) {
            self.choose_none();
        }
        let seconds = [band.left(), band.right()].map(|x| view.time_at(ground.rect, x) / scene.heard.per_second);
        let blobs = scene.sheet.blocks_in(seconds).filter_map(|index| self.blob(index, view, ground.rect, scene));
        let inside: Vec<Blob> = blobs.filter(|blob| band.intersects(blob.rect)).collect();
        self.chosen.extend(inside.iter().map(|blob| scene.sheet.blocks()[blob.index].slots.start));
        view.hold();
        band
    }

    /// Splits a note that is clicked. Gives the line at which that would be, while the pointer is on the note.
    fn cut(&mut self, response: Response, blob: &Blob, view: &View, plot: Plot, scene: &Scene) -> Option<Grip> {
        if !plot.is_song {
            response.explained("Only the notes of a song can be split: a phrase is heard anew each time");
            return None;
        }
        let response = response.on_hover_cursor(CursorIcon::Crosshair).explained(Tool::Split.help());
        let x = response.interact_pointer_pos().or(response.hover_pos())?.x;
        if response.clicked() {
            let action = Action::Split(view.time_at(plot.rect, x) / scene.heard.per_second);
            self.request = Some(Request { action, only: Some(vec![blob.index]), is_drag: false });
            self.choose_none();
        }
        Some(Grip::Edge(Rect::from_x_y_ranges(x..=x, blob.rect.y_range())))
    }

    fn handle_note(&mut self, response: &Response, blob: &Blob, plot: Plot, scene: &Scene) {
        let (block, modifiers) = (&scene.sheet.blocks()[blob.index], response.ctx.input(|input| input.modifiers));
        let is_taken = response.drag_started() || response.secondary_clicked() || response.gained_focus();
        let is_double = response.double_clicked() && self.is_chosen(block);
        if response.clicked() && !is_double {
            self.choose(blob.index, modifiers, scene);
        } else if is_taken && !self.is_chosen(block) && !modifiers.command {
            self.choose(blob.index, Modifiers::NONE, scene);
        }
        if (response.clicked() || response.drag_started()) && !response.has_focus() {
            response.request_focus();
        }
        if !self.is_chosen(block) {
            return;
        }
        if let Some(moved) = response.total_drag_delta().filter(|_| response.dragged_by(PointerButton::Primary)) {
            self.anchor = Some(block.slots.start);
            self.request = Some(Request { action: self.dragged(moved, modifiers, plot), only: None, is_drag: true });
        } else if is_double && modifiers.is_none() {
            let silences = |voice: usize| Action::SilenceHarmony(voice, !block.edit.harmonies[voice].is_silent);
            self.ask(self.voice.map_or(Action::Snap(0.0), silences));
        } else if response.has_focus() {
            self.take_keys(response, modifiers);
        }
        response.context_menu(|ui| self.actions(ui, scene));
    }

    /// Chooses the block at `index`: alone, with Ctrl beside the others, or with Shift all from the last one.
    pub(super) fn choose(&mut self, index: usize, modifiers: Modifiers, scene: &Scene) {
        let start = scene.sheet.blocks()[index].slots.start;
        match self.anchor {
            Some(anchor) if modifiers.shift => {
                let starts = scene.sheet.blocks().iter().map(|block| block.slots.start);
                self.chosen.extend(starts.filter(|other| (anchor.min(start)..=anchor.max(start)).contains(other)));
            }
            _ if modifiers.command && self.chosen.remove(&start) => return,
            _ if modifiers.command => _ = self.chosen.insert(start),
            _ => self.chosen = [start].into(),
        }
        self.anchor = Some(start);
    }

    /// What a drag of a note's body does, once it has `moved` so far.
    fn dragged(&mut self, moved: Vec2, modifiers: Modifiers, plot: Plot) -> Action {
        let semitones = -moved.y * plot.semitones_a_point;
        let is_sideways = plot.is_song && moved.x.abs() > SIDEWAYS_RATIO * moved.y.abs();
        match self.voice {
            Some(voice) => Action::ShiftHarmony(voice, semitones),
            None if *self.drags_in_time.get_or_insert(is_sideways) => Action::Move([moved.x * plot.seconds_a_point; 2]),
            None if self.snaps != modifiers.shift => Action::Snap(semitones),
            None => Action::Shift(semitones),
        }
    }

    fn take_keys(&mut self, response: &Response, modifiers: Modifiers) {
        let arrows = EventFilter { vertical_arrows: true, ..Default::default() };
        response.ctx.memory_mut(|memory| memory.set_focus_lock_filter(response.id, arrows));
        let presses =
            |key: Key| response.ctx.input(|input| input.num_presses(key)).min(usize::from(i8::MAX as u8)) as i8;
        let steps = presses(Key::ArrowUp) - presses(Key::ArrowDown);
        if steps != 0 {
            self.ask(match self.voice {
                Some(voice) => Action::StepHarmony(voice, steps),
                None if modifiers.shift => Action::Shift(FINE_SEMITONES * f32::from(steps)),
                None if self.snaps => Action::Step(steps.into()),
                None => Action::Shift(steps.into()),
            });
        }
    }
}
