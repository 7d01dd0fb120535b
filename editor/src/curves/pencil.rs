//! The pencil: a stroke replaces the curve under it, and joins the rest with eased edges.

use egui::{Pos2, Response};

use super::draft::Draft;
use super::{CurveEditor, Scene};

const EDGE_SECONDS: f64 = 0.03;

impl CurveEditor {
    pub(super) fn draw(&mut self, ground: &Response, pointer: Pos2, draft: &mut Draft, scene: &Scene) {
        let (rect, scale) = (ground.rect, draft.scale());
        let on_plot = |pointer: Pos2| {
            let pointer = rect.clamp(pointer);
            let height = self.view.height_at(rect, pointer.y);
            let time = self.view.time_at(rect, pointer.x).clamp(0.0, scene.clock.end());
            (time, if self.snap.to_notes && scale.is_pitch() { height.round() } else { height })
        };
        let origin = ground.ctx.input(|input| input.pointer.press_origin()).filter(|_| ground.drag_started());
        let (from, to) = (on_plot(origin.unwrap_or(pointer - ground.drag_delta())), on_plot(pointer));
        if ground.drag_started() {
            self.stroke.clear();
        }
        // Going back over the stroke draws it afresh.
        let [early, late] = if from.0 <= to.0 { [from, to] } else { [to, from] };
        let covered =
            self.stroke.partition_point(|at| at.0 < early.0)..self.stroke.partition_point(|at| at.0 <= late.0);
        self.stroke.splice(covered, (early.0 < late.0).then_some(early).into_iter().chain([late]));
        self.rewind(draft);
        draft.lay(&self.stroke, EDGE_SECONDS * scene.heard.per_second);
    }
}
