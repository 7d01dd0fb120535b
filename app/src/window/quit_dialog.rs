//! The question before the window closes in the middle of a call.

use std::sync::atomic::Ordering::Relaxed;

use egui::{Context, Frame, Id, Modal, ViewportCommand};
use epiglot_editing::lock;
use epiglot_editor::theme::{self, GAP};

use crate::app::App;

const WIDTH_POINTS: f32 = 440.0;

#[derive(Default)]
pub struct QuitDialog {
    is_asking: bool,
    /// Whether the question has yet to be given the keyboard.
    is_new: bool,
}

impl QuitDialog {
    /// Holds back a request to close while a call listens. Call it even while the window is hidden.
    pub fn intercept(&mut self, context: &Context, app: &App) {
        let is_requested = context.input(|input| input.viewport().close_requested());
        if is_requested && !app.is_ending.load(Relaxed) && !lock(&app.status).listeners.is_empty() {
            *self = Self { is_asking: true, is_new: true };
            for command in [ViewportCommand::CancelClose, ViewportCommand::Minimized(false), ViewportCommand::Focus] {
                context.send_viewport_cmd(command);
            }
        }
    }

    /// Draws the question, if it is being asked, and acts on the answer.
    pub fn show(&mut self, context: &Context, app: &App) {
        if !self.is_asking {
            return;
        }
        let listeners = lock(&app.status).listeners.join(", ");
        let frame = Frame::popup(&context.global_style()).inner_margin(2.0 * GAP);
        let question = Modal::new(Id::unique("leaving")).frame(frame).show(context, |ui| {
            ui.set_width(WIDTH_POINTS);
            ui.spacing_mut().item_spacing.y = GAP;
            ui.heading("Quit during a call?");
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
