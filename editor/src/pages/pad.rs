//! The choice of voices: a row of those that land on a pitch of their own, over a pad with Pitch across and Tract
//! upward, whose landmarks are the presets that change both.

use std::sync::Arc;

use egui::{Align2, Button, Pos2, Rect, Response, Role, Sense, Stroke, Ui, Vec2, WidgetInfo, pos2, vec2};
use epiglot_editing::document::Presets;
use epiglot_editing::edit::Edits;
use epiglot_editing::preset::{Entry, lag_remark};

use crate::controls::Continuous;
use crate::theme::{GAP, ROW, above, strip};
use crate::{help, theme};

/// The radius of the puck, which marks the present Pitch and Tract.
const PUCK_RADIUS_POINTS: f32 = 8.0;
/// The radius of the dot that marks a preset.
const DOT_RADIUS_POINTS: f32 = 3.0;
/// The height of a chip: the button with a preset's name.
const CHIP_HEIGHT_POINTS: f32 = 20.0;
/// The gap between a chip and the puck, when that lies on the chip's dot.
const CHIP_GAP_POINTS: f32 = 3.0;
/// The list of drops below its dot at which a chip is tried, in order, as shares of its height.
const CHIP_DROP_SHARES: [f32; 5] = [0.0, 0.3, -0.3, 0.6, -0.6];

/// Draws the row and the pad, and gives the preset that was clicked.
pub fn show(ui: &mut Ui, presets: &Presets, edits: &Edits) -> Option<Arc<Entry>> {
    let (pitch, tract) = (Continuous::find("pitch", edits)?, Continuous::find("tract", edits)?);
    let (row, rect) = above(ui.max_rect(), ROW);
    let row = &mut strip(ui, "targets", row);
    row.spacing_mut().item_spacing.x = GAP / 2.0;
    let mut chosen = None;
    for entry in presets.built_in().filter(|entry| entry.preset.settings.target.max(entry.preset.settings.centre) > 0.0)
    {
        chosen = clicked_preset(&row.add(chip(entry, presets)), entry).or(chosen);
    }
    let field = rect.shrink(PUCK_RADIUS_POINTS);
    let place = |across: f32, up: f32| field.lerp_inside(vec2(across, 1.0 - up));

    let response = ui.interact(rect, ui.scope_id().with("pad"), Sense::click_and_drag());
    response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "Pitch and Tract pad"));
    help::offer(&response, "Drag to set Pitch and Tract together, or click a name for that voice");
    let moved = response.clicked() || response.drag_delta() != Vec2::ZERO;
    let target = response.interact_pointer_pos().filter(|_| moved).map(|pointer| field.clamp(pointer));
    pitch.report(&response, target.map(|at| (at.x - field.left()) / field.width()));
    tract.report(&response, target.map(|at| (field.bottom() - at.y) / field.height()));

    axes(ui, rect);
    let landmarks = presets.built_in().enumerate().filter_map(|(index, entry)| {
        let settings = &entry.preset.settings;
        let at = place(pitch.position_of(settings.pitch), tract.position_of(settings.tract));
        (index == 0 || settings.tract != 1.0 && settings.target == 0.0).then_some((entry, at))
    });
    let mut landmarks: Vec<_> = landmarks.collect();
    landmarks.sort_by(|one, other| one.1.y.total_cmp(&other.1.y));
    let clicked = chips(ui, rect, &landmarks, presets).or(chosen);
    let puck = place(pitch.position(), tract.position());
    ui.painter().circle(puck, PUCK_RADIUS_POINTS, theme::ACCENT.gamma_multiply(0.35), Stroke::new(2.0, theme::ACCENT));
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

fn chip<'a>(entry: &'a Entry, presets: &Presets) -> Button<'a> {
    Button::new(&entry.preset.name).selected(presets.is_playing(entry))
}

/// Offers a chip's help, and gives its preset if it was clicked.
fn clicked_preset(response: &Response, entry: &Arc<Entry>) -> Option<Arc<Entry>> {
    help::offer(
        response,
        lag_remark(&entry.preset.name, &entry.preset.settings, &entry.preset.curves)
            .unwrap_or_else(|| format!("Loads the preset {}", entry.preset.name)),
    );
    response.clicked().then(|| entry.clone())
}

/// Draws each landmark's dot and chip, and gives the preset that was clicked.
fn chips(ui: &mut Ui, bounds: Rect, landmarks: &[(&Arc<Entry>, Pos2)], presets: &Presets) -> Option<Arc<Entry>> {
    let dot = |(_, at): &(_, Pos2)| Rect::from_center_size(*at, Vec2::splat(2.0 * DOT_RADIUS_POINTS));
    let mut taken: Vec<Rect> = landmarks.iter().map(dot).collect();
    let mut clicked = None;
    ui.spacing_mut().interact_size.y = CHIP_HEIGHT_POINTS;
    for &(entry, at) in landmarks {
        let width = ui.painter().layout_no_wrap(entry.preset.name.clone(), theme::BODY, theme::TEXT).size().x;
        let place = free_place(at, vec2(width + 2.5 * theme::GAP, CHIP_HEIGHT_POINTS), &taken, bounds);
        taken.push(place);
        ui.painter().line_segment([at, place.shrink(DOT_RADIUS_POINTS).clamp(at)], Stroke::new(1.0, theme::DIM_TEXT));
        ui.painter().circle_filled(at, DOT_RADIUS_POINTS, theme::DIM_TEXT);
        clicked = clicked_preset(&ui.place(place, chip(entry, presets)), entry).or(clicked);
    }
    clicked
}

/// The first place beside `dot` that covers nothing.
fn free_place(dot: Pos2, size: Vec2, taken: &[Rect], bounds: Rect) -> Rect {
    let reach = size.x / 2.0 + PUCK_RADIUS_POINTS + CHIP_GAP_POINTS;
    let place = |side: f32, drop: f32| Rect::from_center_size(pos2(dot.x + side * reach, dot.y + drop * size.y), size);
    let mut places = CHIP_DROP_SHARES.into_iter().flat_map(|drop| [place(1.0, drop), place(-1.0, drop)]);
    let free = places.find(|&place| bounds.contains_rect(place) && !taken.iter().any(|other| other.intersects(place)));
    free.unwrap_or(place(1.0, 0.0))
}
