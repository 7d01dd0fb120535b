//! The question before the window closes in the middle of a call.

use std::sync::atomic::Ordering::Relaxed;

use egui::{Context, ViewportCommand};
use epiglot_editing::lock;
use epiglot_editor::theme::{self, dialog};

use crate::app::App;

const WIDTH_POINTS: f32 = 440.0;

#[derive(Default)]
pub struct QuitDialog {
    is_asking: bool,
    /// Whether the question has yet to be given the keyboard.
    is_new: bool,
}

impl QuitDialog {
    /// Holds back a request to close the window while a call listens.
    pub fn intercept(&mut self, context: &Context, app: &App) {
        if !lock(&app.status).listeners.is_empty() {
            *self = Self { is_asking: true, is_new: true };
            stay_open(context);
        }
    }

    /// Draws the question, if it is being asked, and acts on the answer.
    pub fn show(&mut self, context: &Context, app: &App) {
        if !self.is_asking {
            return;
        }
        let listeners = lock(&app.status).listeners.join(", ");
        let question = dialog(context, "Quit during a call?", WIDTH_POINTS, |ui| {
            if !listeners.is_empty() {
                ui.label(format!("The virtual microphone is in use by {listeners}."));
            }
            ui.colored_label(theme::WARNING, "If you remove it, the call will hear your real microphone.");
            ui.horizontal(|ui| {
                let leave = ui.button("Quit and leave it silent");
                if std::mem::take(&mut self.is_new) {
                    leave.request_focus();
                }
                let removes = ui.button("Quit and remove it").clicked();
                if leave.clicked() || removes {
                    app.change(|state| state.removes_microphone_on_quit = removes);
                    app.is_ending.store(true, Relaxed);
                }
                if ui.button("Cancel").clicked() {
                    ui.close();
                }
            });
        });
        self.is_asking = !question.should_close();
    }
}

/// Refuses a request to close the window, and brings the window forward for a question.
pub fn stay_open(context: &Context) {
    for command in [ViewportCommand::CancelClose, ViewportCommand::Minimized(false), ViewportCommand::Focus] {
        context.send_viewport_cmd(command);
    }
}
