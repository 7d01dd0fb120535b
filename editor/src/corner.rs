//! The grip that resizes the window, for hosts that give it no frame to drag.

use egui::{CursorIcon, Rect, Role, Sense, Stroke, Ui, Vec2, ViewportCommand, WidgetInfo, vec2};

use crate::size::{LARGEST, SMALLEST};
use crate::{help, theme};

const GRIP_POINTS: f32 = 18.0;
/// The gap between the grip's diagonal lines and the window's edges.
const INSET_POINTS: f32 = 4.0;
/// How far each diagonal line of the grip reaches along the edges.
const LINE_REACHES_POINTS: [f32; 2] = [5.0, 10.0];

pub fn show(ui: &Ui, window: Rect) {
    let grip = Rect::from_min_max(window.max - Vec2::splat(GRIP_POINTS), window.max);
    let response = ui.interact(grip, ui.scope_id().with("corner"), Sense::DRAG).on_hover_cursor(CursorIcon::ResizeNwSe);
    response.widget_info(|| WidgetInfo::labeled(Role::Splitter, true, "Window size"));
    help::offer(&response, "Drag to resize the window");
    if response.drag_started() {
        ui.data_mut(|data| data.insert_temp(response.id, window.size()));
    }
    if response.drag_delta() != Vec2::ZERO
        && let Some(moved) = response.total_drag_delta()
        && let Some(start) = ui.data(|data| data.get_temp::<Vec2>(response.id))
    {
        ui.send_viewport_cmd(ViewportCommand::InnerSize((start + moved).round().clamp(SMALLEST, LARGEST)));
    }
    let tip = grip.max - Vec2::splat(INSET_POINTS);
    for reach in LINE_REACHES_POINTS {
        ui.painter().line_segment([tip - vec2(reach, 0.0), tip - vec2(0.0, reach)], Stroke::new(1.0, theme::DIM_TEXT));
    }
}
