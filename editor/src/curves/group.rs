//! Many points at once: the box that selects them, and what moves, scales, smooths, copies and deletes them.

use egui::{CursorIcon, Event, Key, PointerButton, Pos2, Rect, Response, Role, Sense, Ui, Vec2, WidgetInfo};
use epiglot_editing::edit::{Draft, Scene};

use super::state::CurveEditor;
use crate::controls::button;
use crate::help::Explained;

/// The gap between the outermost points and their box.
const PADDING_POINTS: f32 = 10.0;
const GRIP_POINTS: f32 = 12.0;
/// The least ratio to which a drag squeezes the points in time, so that they keep their order.
const LEAST_STRETCH_RATIO: f32 = 0.01;

/// What a drag on a part of the box does to the selected points.
#[derive(Clone, Copy)]
enum BoxDrag {
    Move,
    ScaleHeight,
    ScaleTime,
}

/// The box's grips for height and for time.
pub fn grips(bounds: Rect) -> [Rect; 2] {
    [bounds.center_top(), bounds.right_center()].map(|centre| Rect::from_center_size(centre, Vec2::splat(GRIP_POINTS)))
}

impl CurveEditor {
    /// Selects the points in the box that is being drawn, and gives that box.
    pub(super) fn band(&mut self, ground: &Response, pointer: Pos2, draft: &Draft) -> Rect {
        let band =
            Rect::from_two_pos(ground.ctx.input(|input| input.pointer.press_origin()).unwrap_or(pointer), pointer);
        let is_inside = |&index: &usize| band.contains(self.place_point(ground.rect, draft, index));
        self.selected = (0..draft.points().len()).filter(is_inside).collect();
        self.cursor = None;
        self.view.hold();
        band
    }

    fn place_point(&self, plot: Rect, draft: &Draft, index: usize) -> Pos2 {
        let point = draft.points()[index];
        self.view.place(plot, point.time, draft.scale().height(point.value))
    }

    fn bounds(&self, plot: Rect, draft: &Draft) -> Rect {
        Rect::from_points(&Vec::from_iter(self.selected.iter().map(|&index| self.place_point(plot, draft, index))))
    }

    /// Applies a drag on the box about the selected points, and gives that box if there are several.
    pub(super) fn group_box(&mut self, ui: &Ui, ground: &Response, draft: &mut Draft, scene: &Scene) -> Option<Rect> {
        self.selected.retain(|&index| index < draft.points().len());
        if self.selected.len() < 2 || ground.dragged_by(PointerButton::Primary) {
            return None;
        }
        let plot = ground.rect;
        let outline = self.bounds(plot, draft).expand(PADDING_POINTS);
        let [top, right] = grips(outline);
        let parts = [
            (BoxDrag::Move, outline, "Selection", "Drag to move the points", CursorIcon::Move),
            (
                BoxDrag::ScaleHeight,
                top,
                "Scale height",
                "Drag to widen or flatten the points",
                CursorIcon::ResizeVertical,
            ),
            (
                BoxDrag::ScaleTime,
                right,
                "Scale time",
                "Drag to stretch or squeeze the points in time",
                CursorIcon::ResizeHorizontal,
            ),
        ];
        for (drag, rect, name, help, cursor) in parts {
            let rect = Rect::from_min_max(plot.clamp(rect.min), plot.clamp(rect.max));
            let response = ui.interact(rect, ground.id.with(name), Sense::DRAG).on_hover_cursor(cursor).explained(help);
            response.widget_info(|| WidgetInfo::labeled(Role::Splitter, true, name));
            let Some(moved) = response.total_drag_delta().filter(|moved| *moved != Vec2::ZERO) else { continue };
            self.rewind(draft);
            let bounds = self.bounds(plot, draft);
            let widen = (1.0 - 2.0 * moved.y / bounds.height().max(1.0)).max(0.0);
            let stretch = (1.0 + moved.x / bounds.width().max(1.0)).max(LEAST_STRETCH_RATIO);
            let moved = self.on_steps(moved, plot, draft, scene);
            self.transform(plot, draft, scene, |at| match drag {
                BoxDrag::Move => [moved.x, moved.y],
                BoxDrag::ScaleHeight => [0.0, (widen - 1.0) * (at.y - bounds.center().y)],
                BoxDrag::ScaleTime => [(stretch - 1.0) * (at.x - bounds.left()), 0.0],
            });
        }
        Some(self.bounds(plot, draft).expand(PADDING_POINTS))
    }

    /// A move in whole beats and semitones, where those are snapped to.
    fn on_steps(&self, moved: Vec2, plot: Rect, draft: &Draft, scene: &Scene) -> Vec2 {
        let round = |points: f32, step: f32, snaps: bool| if snaps { (points / step).round() * step } else { points };
        let beat = (scene.axis.beat / self.view.span) as f32 * plot.width();
        let semitone = plot.height() / self.view.height_span;
        Vec2::new(
            round(moved.x, beat, self.snap.to_beats),
            round(moved.y, semitone, self.snap.is_to_notes(draft.scale())),
        )
    }

    /// Moves the selected points. `shift` takes a point's place on the screen, and gives its move right and down.
    fn transform(&self, plot: Rect, draft: &mut Draft, scene: &Scene, shift: impl Fn(Pos2) -> [f32; 2]) {
        draft.move_points(&self.selected, scene, |time, height| {
            let [right, down] = shift(self.view.place(plot, time, height));
            (f64::from(right) * self.view.time_a_point(plot), -down / plot.height() * self.view.height_span)
        });
    }

    pub(super) fn group_buttons(&mut self, ui: &mut Ui, draft: &mut Draft, scene: &Scene) {
        let is_typing = ui.ctx().text_edit_focused();
        let asks = |event: fn(&Event) -> bool| !is_typing && ui.input(|input| input.events.iter().any(event));
        let copies = asks(|event| matches!(event, Event::Copy));
        let erases = asks(|event| matches!(event, Event::Key { key: Key::Delete | Key::Backspace, pressed: true, .. }));
        let count = self.selected.len();
        if button(ui, count > 2, "Smooth", "Rounds off the corners between the selected points") {
            draft.smooth(&self.selected);
        }
        if button(ui, count > 0, "Copy", "Copies the selected points") || copies && count > 0 {
            self.copied = Some((draft.scale(), draft.copy(&self.selected)));
        }
        let copied = self.copied.clone().filter(|(scale, _)| *scale == draft.scale());
        let help = "Pastes where you last clicked with Select, or else after the selected points";
        if let (true, Some((_, points))) = (button(ui, copied.is_some(), "Paste", help), copied) {
            self.selected = draft.paste(points, self.cursor.take(), &self.selected, scene).collect();
        }
        if button(ui, count > 0, "Delete", "Deletes the selected points (Delete)") || erases && count > 1 {
            draft.remove(&std::mem::take(&mut self.selected));
        }
    }
}
