//! The window: three knobs, the presets, and a plain row for every other parameter. It shares only the parameters'
//! atomics and the curves' feed with the audio thread.

mod gesture;
mod knob;
mod presets;
mod rows;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use egui::{CentralPanel, Grid, ScrollArea, Ui};
use nice_plug::context::gui::GuiContext;
use nice_plug::editor::dpi::LogicalSize;
use nice_plug::prelude::{Param, ParamSetter};
use nice_plug_egui::baseview::HandlerError;
use nice_plug_egui::{
    EguiEditor, EguiEditorState, EguiNiceSettings, Frame, KeyCapture, NiceEguiApp, RepaintNotifier, create_egui_editor,
};

use crate::control::HostParam;
use crate::params::EpiglotParams;

const SIZE: LogicalSize<f32> = LogicalSize::new(480.0, 560.0);
const KNOB_IDS: [&str; 3] = ["pitch", "duration", "tract"];

pub type Window = EguiEditor<App>;

pub fn create(params: Arc<EpiglotParams>) -> Option<Window> {
    let settings = EguiNiceSettings { title: "Epiglot".to_owned(), ..Default::default() };
    let app = App { params, host: None };
    create_egui_editor(EguiEditorState::from_size(SIZE, 1.0), RepaintNotifier::new(), settings, app)
}

pub struct App {
    params: Arc<EpiglotParams>,
    /// Absent until the window first opens.
    host: Option<GuiContext>,
}

impl NiceEguiApp for App {
    fn build(&mut self, _context: egui::Context, host: GuiContext, _frame: &mut Frame) -> Result<(), HandlerError> {
        self.host = Some(host);
        Ok(())
    }

    fn ui(&mut self, ui: &mut Ui, frame: &mut Frame) {
        if let Some(host) = &self.host {
            show(ui, &self.params, &host.param_setter());
        }
        // Unless the user is typing, keys such as the space bar belong to the host.
        let typing = ui.ctx().egui_wants_keyboard_input();
        frame.set_key_capture(if typing { KeyCapture::CaptureAll } else { KeyCapture::IgnoreAll });
    }
}

fn show(ui: &mut Ui, params: &EpiglotParams, setter: &ParamSetter) {
    CentralPanel::default().show(ui, |ui| {
        ui.columns(KNOB_IDS.len(), |columns| knobs(columns, params, setter));
        ui.separator();
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            Grid::new("rows").spacing([16.0, 8.0]).show(ui, |ui| {
                presets::row(ui, params, setter);
                ui.end_row();
                for control in params.controls().filter(|control| !KNOB_IDS.contains(&control.id)) {
                    rows::row(ui, control, setter);
                    ui.end_row();
                }
            });
        });
    });
}

fn knobs(columns: &mut [Ui], params: &EpiglotParams, setter: &ParamSetter) {
    for (column, id) in columns.iter_mut().zip(KNOB_IDS) {
        if let Some(control) = params.controls().find(|control| control.id == id)
            && let HostParam::Number(param, _) = &control.param
        {
            column.vertical_centered(|ui| {
                ui.heading(param.name());
                knob::knob(ui, param, setter).on_hover_text(control.help);
                rows::readout(ui, param, setter);
            });
        }
    }
}
