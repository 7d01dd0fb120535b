//! The pencil: turns a drag on the plot into a stroke.

use egui::{Pos2, Response};
use epiglot_editing::edit::{Draft, Scene, Stroke};

use super::state::CurveEditor;

impl CurveEditor {
    /// Adds this frame's part of the drag to the stroke, and lays the whole stroke on the curve as the drag found it.
    pub(super) fn draw(&mut self, ground: &Response, pointer: Pos2, draft: &mut Draft, scene: &Scene) {
        let (rect, scale) = (ground.rect, draft.scale());
        let on_plot = |pointer: Pos2| {
            let pointer = rect.clamp(pointer);
            let height = self.view.height_at(rect, pointer.y);
            let time = self.view.time_at(rect, pointer.x).clamp(0.0, scene.axis.end());
            (time, self.snap.height(height, scale))
        };
        let origin = ground.ctx.input(|input| input.pointer.press_origin()).filter(|_| ground.drag_started());
        let (from, to) = (on_plot(origin.unwrap_or(pointer - ground.drag_delta())), on_plot(pointer));
        if ground.drag_started() {
            self.stroke = Stroke::default();
        }
        self.stroke.extend(from, to);
        self.rewind(draft);
        self.stroke.lay(draft, scene, self.view.zero_note);
    }
}
