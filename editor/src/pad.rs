//! Pitch across and Tract upward, with the presets that change both as landmarks.

use egui::{Align2, Button, Pos2, Rect, Role, Sense, Stroke, Ui, Vec2, WidgetInfo, pos2, vec2};
use epiglot_offline::Preset;

use super::controls::Continuous;
use super::presets::Presets;
use super::{help, theme};
use crate::host::Host;

const PUCK_RADIUS: f32 = 8.0;
const DOT_RADIUS: f32 = 3.0;
const CHIP_HEIGHT: f32 = 20.0;

/// Gives the preset whose landmark was clicked.
pub fn show(ui: &mut Ui, presets: &Presets, host: &dyn Host) -> Option<Preset> {
    let (pitch, tract) = (Continuous::find("pitch", host)?, Continuous::find("tract", host)?);
    let rect = ui.max_rect();
    let field = rect.shrink(PUCK_RADIUS);
    let place = |across: f32, up: f32| field.lerp_inside(vec2(across, 1.0 - up));

    let response = ui.interact(rect, ui.scope_id().with("pad"), Sense::click_and_drag());
    response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "Pitch and Tract pad"));
    help::offer(&response, "Drag to set Pitch and Tract together, or click a name for that voice");
    let moved = response.clicked() || response.drag_delta() != Vec2::ZERO;
    let target = response.interact_pointer_pos().filter(|_| moved).map(|pointer| field.clamp(pointer));
    pitch.report(&response, target.map(|at| (at.x - field.left()) / field.width()));
    tract.report(&response, target.map(|at| (field.bottom() - at.y) / field.height()));

    axes(ui, rect);
    let landmarks = presets.landmarks().map(|preset| {
        (preset, place(pitch.position_of(preset.settings.pitch), tract.position_of(preset.settings.tract)))
    });
    let clicked = chips(ui, &landmarks.collect::<Vec<_>>(), presets.loaded_name());
    let puck = place(pitch.position(), tract.position());
    ui.painter().circle(puck, PUCK_RADIUS, theme::ACCENT.gamma_multiply(0.35), Stroke::new(2.0, theme::ACCENT));
    clicked
}

fn axes(ui: &Ui, rect: Rect) {
    let (painter, stroke) = (ui.painter(), Stroke::new(1.0, theme::GRID));
    painter.hline(rect.x_range(), rect.center().y, stroke);
    painter.vline(rect.center().x, rect.y_range(), stroke);
    for (corner, words) in [
        (Align2::LEFT_TOP, "low and large"),
        (Align2::RIGHT_TOP, "high and large"),
        (Align2::LEFT_BOTTOM, "low and small"),
        (Align2::RIGHT_BOTTOM, "high and small"),
    ] {
        painter.text(corner.pos_in_rect(&rect), corner, words, theme::SMALL, theme::DIM_TEXT);
    }
}

fn chips(ui: &mut Ui, landmarks: &[(&Preset, Pos2)], loaded: &str) -> Option<Preset> {
    let dot = |(_, at): &(_, Pos2)| Rect::from_center_size(*at, Vec2::splat(2.0 * DOT_RADIUS));
    let mut taken: Vec<Rect> = landmarks.iter().map(dot).collect();
    let mut clicked = None;
    ui.spacing_mut().interact_size.y = CHIP_HEIGHT;
    for &(preset, at) in landmarks {
        let width = ui.painter().layout_no_wrap(preset.name.clone(), theme::BODY, theme::TEXT).size().x;
        let chip = free_place(at, vec2(width + 2.5 * theme::GAP, CHIP_HEIGHT), &taken, ui.max_rect());
        taken.push(chip);
        ui.painter().line_segment([at, chip.shrink(DOT_RADIUS).clamp(at)], Stroke::new(1.0, theme::DIM_TEXT));
        ui.painter().circle_filled(at, DOT_RADIUS, theme::DIM_TEXT);
        let response = ui.place(chip, Button::new(&preset.name).selected(preset.name == loaded));
        help::offer(&response, format!("Loads the preset {}", preset.name));
        if response.clicked() {
            clicked = Some(preset.clone());
        }
    }
    clicked
}

/// The first place beside `dot` that covers nothing.
fn free_place(dot: Pos2, size: Vec2, taken: &[Rect], bounds: Rect) -> Rect {
    let reach = size.x / 2.0 + PUCK_RADIUS + 3.0;
    let place = |side: f32, drop: f32| Rect::from_center_size(pos2(dot.x + side * reach, dot.y + drop * size.y), size);
    let mut places = [0.0, 0.3, -0.3, 0.6, -0.6].into_iter().flat_map(|drop| [place(1.0, drop), place(-1.0, drop)]);
    let free = places.find(|&place| bounds.contains_rect(place) && !taken.iter().any(|other| other.intersects(place)));
    free.unwrap_or(place(1.0, 0.0))
}
