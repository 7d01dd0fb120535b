//! What the two pads of voices share: a field to drag in, a puck, and the presets that are its landmarks.

use std::sync::Arc;

use egui::{Align2, Button, Pos2, Rect, Response, Role, Sense, Stroke, Ui, Vec2, WidgetInfo, pos2, vec2};
use epiglot_editing::document::Presets;
use epiglot_editing::preset::{Entry, lag_remark};

use crate::{help, theme};

/// The radius of the puck, which marks the present voice.
const PUCK_RADIUS_POINTS: f32 = 8.0;
/// The radius of the dot that marks a preset.
const DOT_RADIUS_POINTS: f32 = 3.0;
/// The height of a chip: the button with a preset's name.
const CHIP_HEIGHT_POINTS: f32 = 20.0;
/// The gap between a chip and the puck, when that lies on the chip's dot.
const CHIP_GAP_POINTS: f32 = 3.0;
/// The list of drops below its dot at which a chip is tried, in order, as shares of its height.
const CHIP_DROP_SHARES: [f32; 5] = [0.0, 0.3, -0.3, 0.6, -0.6];

/// A pad, whose places are shares of the way across and upward.
pub struct Pad {
    rect: Rect,
    pub response: Response,
}

impl Pad {
    /// Draws the axes, and the `labels` at their edges.
    pub fn new(ui: &Ui, rect: Rect, name: &str, help: &str, labels: [(Align2, &str); 4]) -> Self {
        let response = ui.interact(rect, ui.scope_id().with(name), Sense::click_and_drag());
        response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, name));
        help::offer(&response, help);
        let (painter, stroke) = (ui.painter(), Stroke::new(1.0, theme::GRID));
        painter.hline(rect.x_range(), rect.center().y, stroke);
        painter.vline(rect.center().x, rect.y_range(), stroke);
        for (edge, words) in labels {
            painter.text(edge.pos_in_rect(&rect), edge, words, theme::SMALL, theme::DIM_TEXT);
        }
        Self { rect, response }
    }

    /// The place that the user has just clicked or dragged to.
    pub fn chosen(&self) -> Option<Vec2> {
        let (field, moved) = (self.field(), self.response.clicked() || self.response.drag_delta() != Vec2::ZERO);
        let at = field.clamp(self.response.interact_pointer_pos().filter(|_| moved)?);
        Some(vec2((at.x - field.left()) / field.width(), (field.bottom() - at.y) / field.height()))
    }

    /// Draws the `landmarks` and the `puck`, and gives the preset that was clicked.
    pub fn finish<'a>(
        self,
        ui: &mut Ui,
        landmarks: impl Iterator<Item = (&'a Arc<Entry>, Vec2)>,
        puck: Option<Vec2>,
        presets: &Presets,
    ) -> Option<Arc<Entry>> {
        let point = |place: Vec2| self.field().lerp_inside(vec2(place.x, 1.0 - place.y));
        let mut landmarks = Vec::from_iter(landmarks.map(|(entry, place)| (entry, point(place))));
        landmarks.sort_by(|one, other| one.1.y.total_cmp(&other.1.y));
        let clicked = chips(ui, self.rect, &landmarks, presets);
        if let Some(puck) = puck {
            let (fill, stroke) = (theme::ACCENT.gamma_multiply(0.35), Stroke::new(2.0, theme::ACCENT));
            ui.painter().circle(point(puck), PUCK_RADIUS_POINTS, fill, stroke);
        }
        clicked
    }

    /// Where the puck's centre can be, so that a chip beside it still fits.
    fn field(&self) -> Rect {
        self.rect.shrink2(vec2(PUCK_RADIUS_POINTS, CHIP_HEIGHT_POINTS / 2.0 + 1.0))
    }
}

pub fn chip<'a>(entry: &'a Entry, presets: &Presets) -> Button<'a> {
    Button::new(&entry.preset.name).selected(presets.is_playing(entry))
}

/// Offers a chip's help, and gives its preset if it was clicked.
pub fn clicked_preset(response: &Response, entry: &Arc<Entry>) -> Option<Arc<Entry>> {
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
