//! The question before unsaved edits are left.

use egui::Context;
use epiglot_editor::theme::dialog;

use super::state::{Desk, Leaving};
use crate::app::App;

const WIDTH_POINTS: f32 = 420.0;

impl Desk {
    /// Does this at once, or else once the user has said what becomes of the unsaved edits.
    pub(super) fn leave(&mut self, leaving: Leaving, context: &Context, app: &App) {
        match self.open.as_ref().is_some_and(|(session, _)| session.has_unsaved_edits()) {
            true => self.leaving = Some(leaving),
            false => self.go(leaving, context, app),
        }
    }

    /// Draws the question, if it is being asked, and acts on the answer.
    pub(super) fn ask_about_edits(&mut self, context: &Context, app: &App) {
        let (Some(leaving), Some((session, _))) = (self.leaving.take(), &mut self.open) else { return };
        let question = dialog(context, "Save the edits?", WIDTH_POINTS, |ui| {
            ui.label(format!("The edits of {} are not saved. The recording itself stays as it is.", session.name()));
            let buttons =
                ui.horizontal(|ui| ["Save the edits", "Discard them", "Cancel"].map(|name| ui.button(name))).inner;
            if !buttons.iter().any(|button| button.has_focus()) {
                buttons[0].request_focus();
            }
            buttons.map(|button| button.clicked())
        });
        let [saves, discards, cancels] = question.inner;
        if saves {
            session.save(&session.sound()).map_or_else(|problem| session.warn(problem), drop);
        } else if discards {
            session.discard();
        } else if !cancels && !question.should_close() {
            return self.leaving = Some(leaving);
        }
        if !session.has_unsaved_edits() {
            self.go(leaving, context, app);
        }
    }
}
