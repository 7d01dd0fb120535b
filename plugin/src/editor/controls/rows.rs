//! A row for any kind of parameter: its name, then a slider, a choice or a switch.

use egui::{Align, Align2, Button, ComboBox, Layout, Rect, Sense, Stroke, Ui, UiBuilder, pos2};
use epiglot_engine::{Latency, Parameter, Quantity};
use nice_plug::prelude::{FloatParam, IntParam, Param, ParamSetter};

use super::adjust::adjust;
use super::gesture;
use super::readout::{self, readout};
use crate::control::{Control, HostParam};
use crate::editor::help;
use crate::editor::theme::{self, GAP, ROW, beside};
use crate::params::{EpiglotParams, LATENCY_ID};

const NAME_POINTS: f32 = 84.0;
const MENU_POINTS: f32 = 160.0;
const HANDLE_RADIUS: f32 = 7.0;
/// A choice with more names than this is a menu.
const MOST_NAMES_IN_A_ROW: usize = 4;
const LATENCIES: [(Latency, &str, &str); 3] = [
    (Latency::Studio, "Studio", "40 ms, and the best sound"),
    (Latency::Live, "Live", "10 ms, for calls and the stage"),
    (Latency::Instant, "Instant", "3 ms, for singers who hear themselves through the plugin"),
];

/// Fills `ui` with those of `ids` that have an effect at the present settings.
pub fn rows(ui: &mut Ui, ids: &[&str], params: &EpiglotParams, setter: &ParamSetter) {
    let (settings, area) = (params.settings(), ui.max_rect());
    let applies = |id: &&&str| Parameter::find(id).and_then(|row| row.unmet_need(&settings)).is_none();
    let controls: Vec<&Control> = ids.iter().filter(applies).filter_map(|id| params.control(id)).collect();
    let height = (area.height() / ids.len().min(8) as f32).min(2.0 * ROW).floor();
    for (index, control) in controls.into_iter().enumerate() {
        let top = area.top() + index as f32 * height + ((height - ROW) / 2.0).floor();
        let (name, rect) = beside(area.with_min_y(top).with_max_y(top + ROW), NAME_POINTS);
        ui.painter().text(name.left_center(), Align2::LEFT_CENTER, name_of(control), theme::BODY, theme::TEXT);
        let builder =
            UiBuilder::new().scope_id(ui.scope_id().with(control.id)).layout(Layout::left_to_right(Align::Center));
        let ui = &mut ui.new_child(builder.max_rect(rect));
        if control.id == LATENCY_ID { latency(ui, params, setter) } else { row(ui, control, setter) }
    }
}

/// A switch as a button that bears its name.
pub fn toggle(ui: &mut Ui, control: &Control, setter: &ParamSetter) {
    switch(ui, name_of(control), control, setter);
}

fn name_of(control: &Control) -> &str {
    match &control.param {
        HostParam::Number(param, _) => param.name(),
        HostParam::Choice(param, _) => param.name(),
        HostParam::Switch(param) => param.name(),
    }
}

fn row(ui: &mut Ui, control: &Control, setter: &ParamSetter) {
    match &control.param {
        HostParam::Number(param, quantity) => {
            let (track, text) = beside(ui.max_rect(), ui.max_rect().width() - readout::WIDTH_POINTS - GAP);
            slider(ui, track, param, quantity, control.help, setter);
            readout(ui, text, param, setter);
        }
        HostParam::Choice(param, names) if names.len() > MOST_NAMES_IN_A_ROW => {
            let menu = ComboBox::from_id_salt(control.id).width(MENU_POINTS).height(f32::INFINITY);
            let menu = menu.selected_text(param.to_string());
            let response = menu.show_ui(ui, |ui| choice(ui, param, names, control.help, setter)).response;
            help::offer(&response.accessible_name(param.name()), control.help);
        }
        HostParam::Choice(param, names) => {
            ui.spacing_mut().item_spacing.x = GAP / 2.0;
            choice(ui, param, names, control.help, setter);
        }
        HostParam::Switch(param) => switch(ui, &param.to_string(), control, setter),
    }
}

fn slider(ui: &Ui, rect: Rect, param: &FloatParam, quantity: &Quantity, help: &str, setter: &ParamSetter) {
    let response = ui.interact(rect, ui.scope_id().with("slider"), Sense::click_and_drag());
    let track = rect.x_range().shrink(HANDLE_RADIUS);
    adjust(&response, param, quantity, track.span(), setter);
    help::offer(&response, help);
    let point = |position: f32| pos2(egui::lerp(track, position), rect.center().y);
    let (painter, handle) = (ui.painter(), point(param.unmodulated_normalized_value()));
    painter.line_segment([point(0.0), point(1.0)], Stroke::new(4.0, theme::GRID));
    painter.line_segment([point(param.default_normalized_value()), handle], Stroke::new(4.0, theme::ACCENT));
    let lit = response.hovered() || response.has_focus();
    painter.circle_filled(handle, HANDLE_RADIUS, if lit { theme::ACCENT } else { theme::TEXT });
}

fn choice(ui: &mut Ui, param: &IntParam, names: &[&str], help: &str, setter: &ParamSetter) {
    for (index, name) in (0..).zip(names) {
        let button = Button::new(*name).selected(param.unmodulated_plain_value() == index);
        let response = ui.add(button).accessible_name(format!("{}: {name}", param.name()));
        help::offer(&response, help);
        gesture::report(&response, param, setter, response.clicked().then(|| param.preview_normalized(index)));
    }
}

/// Latency and Instant as one choice.
fn latency(ui: &mut Ui, params: &EpiglotParams, setter: &ParamSetter) {
    ui.spacing_mut().item_spacing.x = GAP / 2.0;
    for (latency, name, help) in LATENCIES {
        let button = Button::new(name).selected(params.latency() == latency);
        let response = ui.add(button).accessible_name(format!("Latency: {name}"));
        help::offer(&response, help);
        if response.clicked() {
            params.set_latency(latency, setter);
        }
    }
}

fn switch(ui: &mut Ui, text: &str, control: &Control, setter: &ParamSetter) {
    let HostParam::Switch(param) = &control.param else { return };
    let on = param.unmodulated_plain_value();
    let response = ui.add(Button::new(text).selected(on)).accessible_name(param.name());
    help::offer(&response, control.help);
    gesture::report(&response, param, setter, response.clicked().then(|| param.preview_normalized(!on)));
}
