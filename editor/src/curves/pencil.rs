//! The pencil: a stroke replaces the curve under it, and joins the rest with eased edges. Over a voice, a
//! stroke of pitch is what will be sung.

use egui::{Pos2, Response};

use super::draft::Draft;
use super::forecast::Forecast;
use super::scale::Scale;
use super::{CurveEditor, Scene};
use crate::take::{seconds_of, slot_at};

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
        let offsets = if scale == Scale::Semitones { self.offsets(draft, scene) } else { Vec::new() };
        draft.lay(if offsets.is_empty() { &self.stroke } else { &offsets }, EDGE_SECONDS * scene.heard.per_second);
    }

    /// What brings the voice under the stroke to the notes that were drawn.
    fn offsets(&self, draft: &Draft, scene: &Scene) -> Vec<(f64, f32)> {
        let (forecast, per_second, stroke) =
            (Forecast::new(scene, &draft.curves), scene.heard.per_second, &self.stroke);
        let [first, last] = [stroke[0], stroke[stroke.len() - 1]].map(|(time, _)| slot_at(time / per_second));
        let offset = |time: f64, note: f32| {
            let next = stroke.partition_point(|at| at.0 < time).min(stroke.len() - 1);
            let (from, to) = (stroke[next.saturating_sub(1)], stroke[next]);
            let along = ((time - from.0) / (to.0 - from.0).max(1e-9)).clamp(0.0, 1.0) as f32;
            let drawn = self.view.zero_note + egui::lerp(from.1..=to.1, along);
            (time, drawn - forecast.free(time, note) + draft.height_at(time).unwrap_or(0.0))
        };
        let slots = scene.heard.take.slots(first..last + 1);
        slots.filter_map(|(index, slot)| Some(offset(seconds_of(index) * per_second, slot.note?))).collect()
    }
}
