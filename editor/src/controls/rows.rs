//! A row for any kind of parameter: its name, then a slider, a choice or a switch.

use egui::{Align, Align2, Button, ComboBox, Layout, Rect, Sense, Stroke, Ui, UiBuilder, pos2};
use epiglot_engine::{Latency, Parameter, ParameterKind};

use super::adjust::adjust;
use super::continuous::Continuous;
use super::gesture;
use super::readout::{self, readout};
use crate::help;
use crate::host::Host;
use crate::theme::{self, GAP, ROW, beside};

/// Stands among the ids of parameters for the choice of latency.
pub const LATENCY_ID: &str = "latency";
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
pub fn rows(ui: &mut Ui, ids: &[&str], host: &dyn Host) {
    let (settings, area) = (host.settings(), ui.max_rect());
    let applies = |id: &&&str| Parameter::find(id).and_then(|row| row.unmet_need(&settings)).is_none();
    let height = (area.height() / ids.len().min(8) as f32).min(2.0 * ROW).floor();
    for (index, id) in ids.iter().filter(applies).enumerate() {
        let top = area.top() + index as f32 * height + ((height - ROW) / 2.0).floor();
        let (title, rect) = beside(area.with_min_y(top).with_max_y(top + ROW), NAME_POINTS);
        let parameter = Parameter::find(id);
        let name = parameter.map_or("Latency", |parameter| parameter.name);
        ui.painter().text(title.left_center(), Align2::LEFT_CENTER, name, theme::BODY, theme::TEXT);
        let builder = UiBuilder::new().scope_id(ui.scope_id().with(id)).layout(Layout::left_to_right(Align::Center));
        let ui = &mut ui.new_child(builder.max_rect(rect));
        match parameter {
            Some(parameter) => row(ui, parameter, host),
            None => latency(ui, host),
        }
    }
}

/// A switch as a button that bears its name.
pub fn toggle(ui: &mut Ui, parameter: &Parameter, host: &dyn Host) {
    switch(ui, parameter.name, parameter, host);
}

fn row(ui: &mut Ui, parameter: &Parameter, host: &dyn Host) {
    match &parameter.kind {
        ParameterKind::Number(_) => {
            let Some(control) = Continuous::find(parameter.id, host) else { return };
            let (track, text) = beside(ui.max_rect(), ui.max_rect().width() - readout::WIDTH_POINTS - GAP);
            slider(ui, track, control);
            readout(ui, text, control);
        }
        ParameterKind::Choice(names) if names.len() > MOST_NAMES_IN_A_ROW => {
            let menu = ComboBox::from_id_salt(parameter.id).width(MENU_POINTS).height(f32::INFINITY);
            let menu = menu.selected_text(names[parameter.get(&host.settings()) as usize]);
            let response = menu.show_ui(ui, |ui| choice(ui, parameter, names, host)).response;
            help::offer(&response.accessible_name(parameter.name), parameter.help);
        }
        ParameterKind::Choice(names) => {
            ui.spacing_mut().item_spacing.x = GAP / 2.0;
            choice(ui, parameter, names, host);
        }
        ParameterKind::Switch => switch(ui, if host.value(parameter) > 0.5 { "On" } else { "Off" }, parameter, host),
    }
}

fn slider(ui: &Ui, rect: Rect, control: Continuous) {
    let response = ui.interact(rect, ui.scope_id().with("slider"), Sense::click_and_drag());
    let track = rect.x_range().shrink(HANDLE_RADIUS);
    adjust(&response, control, track.span());
    help::offer(&response, control.parameter.help);
    let point = |position: f32| pos2(egui::lerp(track, position), rect.center().y);
    let (painter, handle) = (ui.painter(), point(control.position()));
    painter.line_segment([point(0.0), point(1.0)], Stroke::new(4.0, theme::GRID));
    painter.line_segment([point(control.default_position()), handle], Stroke::new(4.0, theme::ACCENT));
    let lit = response.hovered() || response.has_focus();
    painter.circle_filled(handle, HANDLE_RADIUS, if lit { theme::ACCENT } else { theme::TEXT });
}

fn choice(ui: &mut Ui, parameter: &Parameter, names: &[&str], host: &dyn Host) {
    for (index, name) in (0_u8..).map(f32::from).zip(names) {
        let button = Button::new(*name).selected(host.value(parameter) == index);
        let response = ui.add(button).accessible_name(format!("{}: {name}", parameter.name));
        help::offer(&response, parameter.help);
        gesture::report(&response, parameter, host, response.clicked().then_some(index));
    }
}

fn latency(ui: &mut Ui, host: &dyn Host) {
    ui.spacing_mut().item_spacing.x = GAP / 2.0;
    for (latency, name, help) in LATENCIES {
        let button = Button::new(name).selected(host.latency() == latency);
        let response = ui.add(button).accessible_name(format!("Latency: {name}"));
        help::offer(&response, help);
        if response.clicked() {
            host.set_latency(latency);
        }
    }
}

fn switch(ui: &mut Ui, text: &str, parameter: &Parameter, host: &dyn Host) {
    let on = host.value(parameter) > 0.5;
    let response = ui.add(Button::new(text).selected(on)).accessible_name(parameter.name);
    help::offer(&response, parameter.help);
    gesture::report(&response, parameter, host, response.clicked().then_some(f32::from(!on)));
}
