//! The points as controls: each takes a drag, the arrow keys, and a right click to delete it.

use egui::{CursorIcon, EventFilter, Key, Pos2, Rect, Response, Sense, Ui, Vec2, WidgetInfo};
use epiglot_editing::edit::Draft;
use epiglot_editing::take::TimeAxis;
use epiglot_engine::Point;

use super::state::CurveEditor;
use crate::help::Explained;

const HANDLE_SIZE_POINTS: Vec2 = Vec2::splat(16.0);
/// With less room than this for each point, handles would hide the curve.
const PIXELS_A_HANDLE: f32 = 4.0;
/// An arrow key moves a point by this share of the view, where it does not snap.
const NUDGE_SHARE: f32 = 0.01;
const HANDLE_HELP: &str = "Drag the point, or use the arrow keys. A right click deletes it";

impl CurveEditor {
    /// Gives each handle's centre and whether it is lit, or `None` if there are too many to show.
    pub(super) fn handles(
        &mut self,
        ui: &Ui,
        ground: &Response,
        draft: &mut Draft,
        axis: &TimeAxis,
    ) -> Option<Vec<(Pos2, bool)>> {
        let (rect, scale) = (ground.rect, draft.scale());
        let [first, end] = self.view.times().map(|edge| draft.points().partition_point(|point| point.time < edge));
        if (end - first) as f32 * PIXELS_A_HANDLE > rect.width() {
            return None;
        }
        let (mut handles, mut deleted) = (Vec::new(), None);
        for index in first..end {
            let point = draft.points()[index];
            let centre = self.view.place(rect, point.time, scale.height(point.value));
            if !rect.expand(1.0).contains(centre) {
                continue;
            }
            // Points that are selected together are moved by their box, and not by their handles.
            if self.selected.len() > 1 && self.selected.binary_search(&index).is_ok() {
                handles.push((centre, true));
                continue;
            }
            let area = Rect::from_center_size(centre, HANDLE_SIZE_POINTS);
            let handle = ui.interact(area, ground.id.with(index), Sense::click_and_drag());
            let handle = handle.on_hover_cursor(CursorIcon::Grab).explained(HANDLE_HELP);
            handle.widget_info(|| WidgetInfo::slider(true, point.value.into(), format!("Point {}", index + 1)));
            if handle.clicked() || handle.drag_started() || handle.gained_focus() {
                self.select(ui, ground, index);
            }
            let target = match handle.interact_pointer_pos() {
                Some(pointer) if handle.dragged() => Some(self.snapped(rect, pointer, draft, axis)),
                _ if handle.has_focus() => self.nudged(ui, &handle, point, draft, axis),
                _ => None,
            };
            if let Some((time, value)) = target {
                draft.set(index, Point { time, value, ..point });
            }
            let erased = ui.input(|input| input.key_pressed(Key::Delete) || input.key_pressed(Key::Backspace));
            if handle.secondary_clicked() || erased && handle.has_focus() {
                deleted = Some(index);
                handle.surrender_focus();
            }
            let point = draft.points()[index];
            let lit = handle.hovered() || self.selected == [index];
            handles.push((self.view.place(rect, point.time, scale.height(point.value)), lit));
        }
        if let Some(index) = deleted {
            draft.remove(&[index]);
            self.selected.clear();
            ground.request_focus();
        }
        Some(handles)
    }

    pub(super) fn select(&mut self, ui: &Ui, ground: &Response, index: usize) {
        self.selected = vec![index];
        self.view.hold();
        let handle = ground.id.with(index);
        if !ui.memory(|memory| memory.has_focus(handle)) {
            ui.memory_mut(|memory| memory.request_focus(handle));
        }
    }

    /// The time and value under the pointer.
    pub(super) fn snapped(&self, rect: Rect, pointer: Pos2, draft: &Draft, axis: &TimeAxis) -> (f64, f32) {
        // The pointer is held inside the edge, where the point keeps its handle.
        let pointer = rect.shrink(1.0).clamp(pointer);
        self.snap.point(self.view.time_at(rect, pointer.x), self.view.height_at(rect, pointer.y), draft.scale(), axis)
    }

    /// Where the arrow keys send a point, if any is pressed.
    fn nudged(&self, ui: &Ui, handle: &Response, point: Point, draft: &Draft, axis: &TimeAxis) -> Option<(f64, f32)> {
        let arrows = EventFilter { horizontal_arrows: true, vertical_arrows: true, ..Default::default() };
        ui.memory_mut(|memory| memory.set_focus_lock_filter(handle.id, arrows));
        let presses = |more, less| ui.input(|input| input.num_presses(more) as f32 - input.num_presses(less) as f32);
        let (right, up) = (presses(Key::ArrowRight, Key::ArrowLeft), presses(Key::ArrowUp, Key::ArrowDown));
        let time_step = if self.snap.to_beats { axis.beat } else { f64::from(NUDGE_SHARE) * self.view.span };
        let height_step = if self.snap.is_to_notes(draft.scale()) { 1.0 } else { NUDGE_SHARE * self.view.height_span };
        let height = draft.scale().height(point.value) + up * height_step;
        (right != 0.0 || up != 0.0)
            .then(|| self.snap.point(point.time + f64::from(right) * time_step, height, draft.scale(), axis))
    }
}
