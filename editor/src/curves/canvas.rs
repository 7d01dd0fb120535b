//! The pointer and the keys on the curve: each point is a control of its own, and the ground adds points and pans.

use egui::{CursorIcon, EventFilter, Key, Pos2, Rect, Response, Role, Sense, Ui, Vec2, WidgetInfo, vec2};
use epiglot_engine::{Point, Timebase};

use super::CurveEditor;
use super::clock::Clock;
use super::draft::Draft;
use super::heard::Heard;
use super::paint::Picture;
use super::toolbar::Explained;

/// Room for the labels, to the left of the plot and below it.
const AXES: Vec2 = vec2(54.0, 20.0);
const HANDLE_SIZE: Vec2 = Vec2::splat(16.0);
/// With less room than this for each point, handles would hide the curve.
const PIXELS_A_HANDLE: f32 = 4.0;
/// Turning the wheel by this many pixels doubles the zoom.
const WHEEL_PIXELS: f32 = 150.0;
/// An arrow key moves a point by this share of the view, where it does not snap.
const NUDGE: f32 = 0.01;

const GROUND_HELP: &str = "Click to add a point, and drag to pan. The wheel zooms time, and with Ctrl the values";
const HANDLE_HELP: &str = "Drag the point, or use the arrow keys. A right click deletes it";

impl CurveEditor {
    pub(super) fn canvas(&mut self, ui: &mut Ui, size: Vec2, draft: &mut Draft, clock: &Clock, heard: &Heard) {
        let (whole, _) = ui.allocate_exact_size(size, Sense::hover());
        let rect = Rect::from_min_max(whole.min + vec2(AXES.x, 0.0), whole.max - vec2(0.0, AXES.y));
        let ground = ui.interact(rect, ui.make_persistent_id("curve"), Sense::click_and_drag()).explained(GROUND_HELP);
        ground.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "Curve"));

        self.view.fit(draft, clock, heard);
        self.navigate(ui, &ground, draft, clock);
        let handles = self.handles(ui, &ground, draft, clock);
        // After the handles, because one that is shown in the frame of a click beside it gives up the focus.
        if let Some(pointer) = ground.interact_pointer_pos().filter(|_| ground.clicked_by(egui::PointerButton::Primary))
        {
            let (time, value) = self.snapped(rect, pointer, draft, clock);
            let index = draft.add(time, value);
            self.select(ui, &ground, index);
        }

        let picture = Picture { painter: ui.painter_at(rect), rect, view: &self.view, scale: draft.scale() };
        picture.grid(&ui.painter_at(whole), clock, self.snap.to_beats);
        picture.heard(heard);
        picture.curve(draft.curve());
        picture.playhead(clock);
        handles.iter().flatten().for_each(|&(centre, lit)| picture.handle(centre, lit));
        if handles.is_none() {
            picture.hint("Zoom in to edit the points");
        } else if draft.points().is_empty() {
            picture.hint("Click to add a point");
        } else if clock.is_stopped {
            picture.hint("The song is stopped. Play it, or choose Phrase");
        }
    }

    fn navigate(&mut self, ui: &Ui, ground: &Response, draft: &Draft, clock: &Clock) {
        let rect = ground.rect;
        if ground.dragged() {
            self.view.pan(rect, ground.drag_delta(), draft.scale());
        } else if let Some(pointer) = ui.ctx().pointer_hover_pos().filter(|_| ground.contains_pointer()) {
            let (wheel, pinch) =
                ui.input_mut(|input| (std::mem::take(&mut input.smooth_scroll_delta), input.zoom_delta()));
            self.view.zoom_time((wheel.y / WHEEL_PIXELS).exp2(), (pointer.x - rect.left()) / rect.width());
            self.view.zoom_height(pinch, (rect.bottom() - pointer.y) / rect.height());
            if wheel.x != 0.0 {
                self.view.pan(rect, vec2(wheel.x, 0.0), draft.scale());
            }
        } else if let Some(now) = clock.now.filter(|_| self.view.scrolls && clock.timebase == Timebase::Timeline) {
            self.view.scroll_to(now);
        }
    }

    /// Gives each handle's centre and whether it is lit, or `None` if there are too many to show.
    fn handles(&mut self, ui: &Ui, ground: &Response, draft: &mut Draft, clock: &Clock) -> Option<Vec<(Pos2, bool)>> {
        let (rect, scale) = (ground.rect, draft.scale());
        let [first, end] = [self.view.start, self.view.start + self.view.span]
            .map(|edge| draft.points().partition_point(|point| point.time < edge));
        if (end - first) as f32 * PIXELS_A_HANDLE > rect.width() {
            return None;
        }
        let (mut handles, mut doomed) = (Vec::new(), None);
        for index in first..end {
            let point = draft.points()[index];
            let centre = self.view.place(rect, point.time, scale.height(point.value));
            if !rect.expand(1.0).contains(centre) {
                continue;
            }
            let area = Rect::from_center_size(centre, HANDLE_SIZE);
            let handle = ui.interact(area, ground.id.with(index), Sense::click_and_drag());
            let handle = handle.on_hover_cursor(CursorIcon::Grab).explained(HANDLE_HELP);
            handle.widget_info(|| WidgetInfo::slider(true, point.value.into(), format!("Point {}", index + 1)));
            if handle.clicked() || handle.drag_started() || handle.gained_focus() {
                self.select(ui, ground, index);
            }
            let target = match handle.interact_pointer_pos() {
                Some(pointer) if handle.dragged() => Some(self.snapped(rect, pointer, draft, clock)),
                _ if handle.has_focus() => self.nudged(ui, &handle, point, draft, clock),
                _ => None,
            };
            if let Some((time, value)) = target {
                draft.set(index, Point { time, value, ..point });
            }
            let erased = ui.input(|input| input.key_pressed(Key::Delete) || input.key_pressed(Key::Backspace));
            if handle.secondary_clicked() || erased && handle.has_focus() {
                doomed = Some(index);
                handle.surrender_focus();
            }
            let point = draft.points()[index];
            let lit = handle.hovered() || self.selected == Some(index);
            handles.push((self.view.place(rect, point.time, scale.height(point.value)), lit));
        }
        if let Some(index) = doomed {
            draft.remove(index);
            self.selected = None;
            ground.request_focus();
        }
        Some(handles)
    }

    fn select(&mut self, ui: &Ui, ground: &Response, index: usize) {
        self.selected = Some(index);
        self.notice = None;
        self.view.scrolls = false;
        let handle = ground.id.with(index);
        if !ui.memory(|memory| memory.has_focus(handle)) {
            ui.memory_mut(|memory| memory.request_focus(handle));
        }
    }

    /// The time and value under the pointer.
    fn snapped(&self, rect: Rect, pointer: Pos2, draft: &Draft, clock: &Clock) -> (f64, f32) {
        // Inside the edge, where the point keeps its handle.
        let pointer = rect.shrink(1.0).clamp(pointer);
        self.on_grid(self.view.time_at(rect, pointer.x), self.view.height_at(rect, pointer.y), draft, clock)
    }

    fn on_grid(&self, time: f64, height: f32, draft: &Draft, clock: &Clock) -> (f64, f32) {
        let time = if self.snap.to_beats { clock.nearest_beat(time) } else { time };
        let height = if self.snap.to_notes && draft.scale().is_pitch() { height.round() } else { height };
        (time.clamp(0.0, clock.end()), draft.scale().value(height))
    }

    /// Where the arrow keys send a point, if any is pressed.
    fn nudged(&self, ui: &Ui, handle: &Response, point: Point, draft: &Draft, clock: &Clock) -> Option<(f64, f32)> {
        let arrows = EventFilter { horizontal_arrows: true, vertical_arrows: true, ..Default::default() };
        ui.memory_mut(|memory| memory.set_focus_lock_filter(handle.id, arrows));
        let presses = |more, less| ui.input(|input| input.num_presses(more) as f32 - input.num_presses(less) as f32);
        let (right, up) = (presses(Key::ArrowRight, Key::ArrowLeft), presses(Key::ArrowUp, Key::ArrowDown));
        let time_step = if self.snap.to_beats { clock.beat } else { f64::from(NUDGE) * self.view.span };
        let height_step =
            if self.snap.to_notes && draft.scale().is_pitch() { 1.0 } else { NUDGE * self.view.height_span };
        let height = draft.scale().height(point.value) + up * height_step;
        (right != 0.0 || up != 0.0)
            .then(|| self.on_grid(point.time + f64::from(right) * time_step, height, draft, clock))
    }
}
