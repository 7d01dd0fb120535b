//! A note's handles: its two edges, and on the note that was clicked last, three above for its pitch and three below.

use egui::{CursorIcon, Modifiers, PointerButton, Pos2, Rect, Response, Role, Sense, Ui, Vec2, WidgetInfo, pos2};
use epiglot_editing::edit::{Action, Handle, Scene};
use epiglot_engine::internal::NoteEdit;

use super::blobs::Blob;
use super::plot::Plot;
use super::state::{NoteEditor, Request};
use crate::controls::tidy;
use crate::help::Explained;

/// The width of an edge, inside its note. A note that is less than four times as wide has none.
const EDGE_POINTS: f32 = 5.0;
/// The size of a round handle, and the distance from the note to its centre.
pub const KNOB_POINTS: f32 = 15.0;
const KNOB_DISTANCE_POINTS: f32 = 13.0;
/// How far a handle moves for each point that it is dragged: a percentage, a level and a shift of the formants.
const PERCENT_A_POINT: f32 = 2.0;
const DB_A_POINT: f32 = 0.2;
const SEMITONES_A_POINT: f32 = 0.1;

/// A handle that is to be drawn.
pub enum Grip {
    /// An edge that is under the pointer, or the line of a split.
    Edge(Rect),
    /// A round handle, with its value, and whether it is under the pointer.
    Knob { handle: Handle, centre: Pos2, value: f32, is_lit: bool },
}

impl NoteEditor {
    /// Applies the input on the handles of the notes in sight, and gives those that show.
    pub(super) fn grips(&mut self, ui: &Ui, ground: &Response, blobs: &[Blob], plot: Plot, scene: &Scene) -> Vec<Grip> {
        let (blocks, mut grips) = (scene.sheet.blocks(), Vec::new());
        for (number, blob) in (1..).zip(blobs) {
            for (side, name) in ["Start", "End"].into_iter().enumerate() {
                let id = ground.id.with((name, blocks[blob.index].slots.start));
                if blob.rect.width() < 4.0 * EDGE_POINTS && !ui.ctx().is_being_dragged(id) {
                    continue;
                }
                let left = [blob.rect.left(), blob.rect.right() - EDGE_POINTS][side];
                let rect = Rect::from_x_y_ranges(left..=left + EDGE_POINTS, blob.rect.y_range());
                let edge = ui.interact(plot.hold(rect), id, Sense::DRAG);
                edge.widget_info(|| WidgetInfo::labeled(Role::Splitter, true, format!("{name} of note {number}")));
                let edge = edge.on_hover_cursor(CursorIcon::ResizeHorizontal);
                let edge = edge.explained("Drag to change the note's length. Its neighbours give way");
                if edge.drag_started() {
                    self.choose(blob.index, Modifiers::NONE, scene);
                }
                if let Some(moved) = edge.total_drag_delta().filter(|_| edge.dragged_by(PointerButton::Primary)) {
                    let delays =
                        std::array::from_fn(|own| if own == side { moved.x * plot.seconds_a_point } else { 0.0 });
                    self.request =
                        Some(Request { action: Action::Move(delays), only: Some(vec![blob.index]), is_drag: true });
                }
                grips.extend((edge.hovered() || edge.dragged()).then_some(Grip::Edge(rect)));
            }
        }
        let has_knobs =
            |blob: &&Blob| Some(blocks[blob.index].slots.start) == self.anchor && self.is_chosen(&blocks[blob.index]);
        if let Some(blob) = blobs.iter().find(has_knobs) {
            grips.extend(self.knobs(ui, ground, blob, scene));
        }
        grips
    }

    fn knobs(&mut self, ui: &Ui, ground: &Response, blob: &Blob, scene: &Scene) -> Vec<Grip> {
        let (block, plot) = (&scene.sheet.blocks()[blob.index], ground.rect.shrink(KNOB_POINTS / 2.0));
        let middle = plot.shrink2(Vec2::new(KNOB_POINTS + 2.0, 0.0)).clamp(blob.rect.center()).x;
        let handles =
            (0_u8..).zip(Handle::ALL).filter(|(_, (handle, _))| block.sung_note.is_some() || !handle.is_of_pitch());
        let knob = |(place, (handle, help)): (u8, (Handle, &str))| {
            let y = if handle.is_of_pitch() {
                blob.rect.top() - KNOB_DISTANCE_POINTS
            } else {
                blob.rect.bottom() + KNOB_DISTANCE_POINTS
            };
            let centre = plot.clamp(pos2(middle + (f32::from(place % 3) - 1.0) * (KNOB_POINTS + 2.0), y));
            let (rect, value) = (Rect::from_center_size(centre, Vec2::splat(KNOB_POINTS)), handle.get(block.edit));
            let response = ui.interact(rect, ground.id.with(place).with("knob"), Sense::click_and_drag());
            response.widget_info(|| WidgetInfo::slider(true, value.into(), format!("{handle:?} handle")));
            let help = format!("{handle:?}. {help}. Drag up or down; a double click resets it");
            let response = response.on_hover_cursor(CursorIcon::ResizeVertical).explained(&help);
            if let Some(moved) = response.total_drag_delta().filter(|_| response.dragged_by(PointerButton::Primary)) {
                let action = Action::Adjust(handle, -moved.y.round() * step_of(handle));
                self.request = Some(Request { action, only: None, is_drag: true });
            } else if response.double_clicked() {
                self.ask(Action::Set(handle, handle.get(NoteEdit::default())));
            }
            Grip::Knob { handle, centre, value, is_lit: response.hovered() || response.dragged() }
        };
        handles.map(knob).collect()
    }
}

fn step_of(handle: Handle) -> f32 {
    match handle {
        Handle::Drift | Handle::Vibrato | Handle::Slide => PERCENT_A_POINT,
        Handle::Level | Handle::Sibilants => DB_A_POINT,
        Handle::Formant => SEMITONES_A_POINT,
    }
}

/// A handle's value with its unit, such as "100 %" or "−3 dB".
pub fn value_text(handle: Handle, value: f32) -> String {
    tidy::with_unit(value, handle.unit(), !handle.is_of_pitch())
}
