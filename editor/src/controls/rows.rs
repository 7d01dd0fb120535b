//! A panel of rows, each with a name and then a slider or a choice. One that has no effect yet is dimmed.

use egui::{Align2, Rect, Sense, Stroke, Ui, pos2};
use epiglot_editing::edit::Edits;
use epiglot_engine::Parameter;

use super::adjust::{DragMode, adjust};
use super::choice::{Choices, WhileIdle};
use super::continuous::Continuous;
use super::names;
use super::readout::{self, readout};
use crate::theme::{self, GAP, IDLE_OPACITY, ROW, beside, strip};

const NAME_POINTS: f32 = 84.0;
const HANDLE_RADIUS_POINTS: f32 = 7.0;

/// Fills a panel evenly from the top.
pub struct Rows<'a> {
    ui: Ui,
    edits: &'a Edits<'a>,
    height: f32,
    next: u8,
    /// The width of the column of names.
    pub name_points: f32,
}

impl<'a> Rows<'a> {
    pub fn new(ui: Ui, count: u8, edits: &'a Edits<'a>) -> Self {
        let height = (ui.max_rect().height() / f32::from(count)).floor();
        Self { ui, edits, height, next: 0, name_points: NAME_POINTS }
    }

    /// The next row, for the caller to fill.
    pub fn free(&mut self) -> Ui {
        let area = self.ui.max_rect();
        let top = area.top() + f32::from(self.next) * self.height + ((self.height - ROW) / 2.0).floor();
        self.next += 1;
        strip(&mut self.ui, &self.next.to_string(), area.with_min_y(top).with_max_y(top + ROW))
    }

    /// The next row, with `name` at its left and the rest for the caller to fill.
    pub fn named(&mut self, name: &str, has_effect: bool) -> Ui {
        let mut row = self.free();
        let (title, rest) = beside(row.max_rect(), self.name_points);
        row.multiply_opacity(if has_effect { 1.0 } else { IDLE_OPACITY });
        row.painter().text(title.left_center(), Align2::LEFT_CENTER, name, theme::BODY, theme::TEXT);
        strip(&mut row, name, rest)
    }

    /// Adds a row for each of these parameters.
    pub fn add(&mut self, ids: &[&str]) {
        let edits = self.edits;
        for parameter in ids.iter().filter_map(|id| Parameter::find(id)) {
            if let Some(control) = Continuous::find(parameter.id, edits) {
                let ui = &mut self.named(control.name(), !control.is_idle());
                let (track, text) = beside(ui.max_rect(), ui.max_rect().width() - readout::WIDTH_POINTS - GAP);
                slider(ui, track, control);
                readout(ui, text, control);
            } else if let Some(choices) = Choices::find(parameter.id, WhileIdle::Wakes, edits) {
                choices.buttons(&mut self.named(names::of(parameter), true));
            }
        }
    }

    /// Adds one row called `name`, with only a field for each of these parameters.
    pub fn add_fields(&mut self, name: &str, ids: &[&str]) {
        let edits = self.edits;
        let controls = Vec::from_iter(ids.iter().filter_map(|id| Continuous::find(id, edits)));
        let has_effect = controls.iter().any(|control| !control.is_idle());
        let ui = &mut self.named(name, has_effect);
        let (mut rest, width) = (ui.max_rect(), (ui.max_rect().width() + GAP) / controls.len() as f32 - GAP);
        for control in controls {
            let place;
            (place, rest) = beside(rest, width);
            readout(&mut strip(ui, control.parameter.id, place), place, control);
        }
    }
}

fn slider(ui: &Ui, rect: Rect, control: Continuous) {
    let response = ui.interact(rect, ui.scope_id().with("slider"), Sense::click_and_drag());
    let track = rect.x_range().shrink(HANDLE_RADIUS_POINTS);
    adjust(&response, control, DragMode::Track(track));
    let point = |position: f32| pos2(egui::lerp(track, position), rect.center().y);
    let (painter, handle) = (ui.painter(), point(control.position()));
    painter.line_segment([point(0.0), point(1.0)], Stroke::new(4.0, theme::GRID));
    painter.line_segment([point(control.origin_position()), handle], Stroke::new(4.0, theme::ACCENT));
    let lit = response.hovered() || response.has_focus();
    painter.circle_filled(handle, HANDLE_RADIUS_POINTS, if lit { theme::ACCENT } else { theme::TEXT });
}
