//! A row for any kind of parameter: its name, then a slider, a choice or a switch. One that has no effect at the
//! present settings is dimmed, and its help says what it needs.

use egui::{Align2, Button, ComboBox, Rect, Sense, Stroke, Ui, pos2};
use epiglot_editing::edit::Edits;
use epiglot_engine::{Parameter, ParameterKind};

use super::adjust::{DragMode, adjust};
use super::continuous::Continuous;
use super::readout::{self, readout};
use super::words;
use crate::help;
use crate::theme::{self, GAP, ROW, beside, strip};

const NAME_POINTS: f32 = 84.0;
const MENU_POINTS: f32 = 160.0;
const HANDLE_RADIUS_POINTS: f32 = 7.0;
/// The opacity of a row whose parameter has no effect.
const IDLE_OPACITY: f32 = 0.45;
/// A choice with more names than this is a menu.
const MOST_NAMES_IN_A_ROW: usize = 4;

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
        ids.iter().filter_map(|id| Parameter::find(id)).for_each(|parameter| self.add_as(parameter.id, parameter.name));
    }

    /// Adds one row called `name`, with only a field for each of these parameters.
    pub fn add_fields(&mut self, name: &str, ids: &[&str]) {
        let edits = self.edits;
        let controls = Vec::from_iter(ids.iter().filter_map(|id| Continuous::find(id, edits)));
        let has_effect = controls.iter().any(|control| control.parameter.unmet_need(&edits.settings).is_none());
        let ui = &mut self.named(name, has_effect);
        let (mut rest, width) = (ui.max_rect(), (ui.max_rect().width() + GAP) / controls.len() as f32 - GAP);
        for control in controls {
            let place;
            (place, rest) = beside(rest, width);
            readout(&mut strip(ui, control.parameter.id, place), place, control);
        }
    }

    /// Adds a row for one parameter, under a `name` that may be shorter than its own.
    pub fn add_as(&mut self, id: &str, name: &str) {
        let (Some(parameter), edits) = (Parameter::find(id), self.edits) else { return };
        let ui = &mut self.named(name, parameter.unmet_need(&edits.settings).is_none());
        match &parameter.kind {
            ParameterKind::Number(_) => {
                let Some(control) = Continuous::find(parameter.id, edits) else { return };
                let (track, text) = beside(ui.max_rect(), ui.max_rect().width() - readout::WIDTH_POINTS - GAP);
                slider(ui, track, control);
                readout(ui, text, control);
            }
            ParameterKind::Choice(names) if names.len() > MOST_NAMES_IN_A_ROW => {
                let menu = ComboBox::from_id_salt(parameter.id).width(MENU_POINTS).height(f32::INFINITY);
                let menu = menu.selected_text(names[parameter.get(&edits.settings) as usize]);
                let choose =
                    |ui: &mut Ui| (0..names.len()).for_each(|index| choice_button(ui, parameter, index, edits));
                let response = menu.show_ui(ui, choose).response.accessible_name(parameter.name);
                help::offer(&response, words::help(parameter, &edits.settings));
            }
            ParameterKind::Choice(names) => {
                ui.spacing_mut().item_spacing.x = GAP / 2.0;
                (0..names.len()).for_each(|index| choice_button(ui, parameter, index, edits));
            }
            ParameterKind::Switch => {
                toggle(ui, id, Button::new(if edits.host.value(parameter) > 0.5 { "On" } else { "Off" }), edits);
            }
        }
    }
}

/// A switch as a button.
pub fn toggle(ui: &mut Ui, id: &str, button: Button, edits: &Edits) {
    let Some(parameter) = Parameter::find(id) else { return };
    let is_on = edits.host.value(parameter) > 0.5;
    let response = ui.add(button.selected(is_on)).accessible_name(parameter.name);
    help::offer(&response, parameter.help);
    if response.clicked() {
        edits.set(parameter, f32::from(!is_on));
    }
}

/// The button for one of a parameter's choices.
pub fn choice_button(ui: &mut Ui, parameter: &'static Parameter, index: usize, edits: &Edits) {
    let ParameterKind::Choice(names) = parameter.kind else { return };
    let button = Button::new(names[index]).selected(edits.host.value(parameter) == index as f32);
    let response = ui.add(button).accessible_name(format!("{}: {}", parameter.name, names[index]));
    help::offer(&response, words::for_choice(parameter.id, names[index]));
    if response.clicked() {
        edits.set(parameter, index as f32);
    }
}

fn slider(ui: &Ui, rect: Rect, control: Continuous) {
    let response = ui.interact(rect, ui.scope_id().with("slider"), Sense::click_and_drag());
    let track = rect.x_range().shrink(HANDLE_RADIUS_POINTS);
    adjust(&response, control, DragMode::Track(track));
    let point = |position: f32| pos2(egui::lerp(track, position), rect.center().y);
    let (painter, handle) = (ui.painter(), point(control.position()));
    painter.line_segment([point(0.0), point(1.0)], Stroke::new(4.0, theme::GRID));
    painter.line_segment([point(control.default_position()), handle], Stroke::new(4.0, theme::ACCENT));
    let lit = response.hovered() || response.has_focus();
    painter.circle_filled(handle, HANDLE_RADIUS_POINTS, if lit { theme::ACCENT } else { theme::TEXT });
}
