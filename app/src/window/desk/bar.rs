//! The bar at the top while a recording is open: its name, its files, and the output that it is heard on.

use egui::{Align, Button, Key, Label, Layout, Modifiers, RichText, Ui};
use epiglot_editing::deck::Sound;
use epiglot_editing::lock;
use epiglot_editor::FileRequest;
use epiglot_editor::help::Explained;
use epiglot_editor::theme;

use super::state::{Desk, Leaving};
use crate::app::App;
use crate::recording::Session;
use crate::report::EDITING;
use crate::window::panel::{editor_part, output_menu, top_panel};

impl Desk {
    /// Draws the open recording over all of `ui`, if there is one.
    pub fn show_recording(&mut self, ui: &mut Ui, app: &App) {
        let bottom = self.bar(ui, app);
        if let Some((session, editor)) = &mut self.open {
            let ui = &mut editor_part(ui, bottom);
            session.edit(|document, host| editor.show(ui, document, host));
        }
    }

    /// Draws the bar, and gives the y of its lower edge.
    fn bar(&mut self, ui: &mut Ui, app: &App) -> f32 {
        let (status, mut closes) = (lock(&app.status).clone(), false);
        let Some((session, _)) = &mut self.open else { return ui.max_rect().top() };
        let problem = status.problems.first().map_or("There is no output to play on", String::as_str);
        session.deck.transport().problem = status.ears.is_none().then(|| problem.to_owned());
        let bottom = top_panel(ui, |ui| {
            ui.horizontal(|ui| {
                file_buttons(ui, session).into_iter().for_each(|request| self.picker.ask(request));
                ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                    closes =
                        ui.button("Close").explained("Closes the recording, and goes back to the microphone").clicked();
                    app.change(|state| output_menu(ui, state, &status));
                    ui.label("Output");
                    let name = format!("{}{}", session.name(), if session.has_unsaved_edits() { " •" } else { "" });
                    let whole = format!("{}. A dot means that edits are not saved", session.path.display());
                    ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                        ui.add(Label::new(name).truncate()).explained(&whole)
                    });
                });
            });
            let crash =
                session.recovery_problem().map(|problem| format!("A crash would lose unsaved edits. {problem}"));
            for warning in status.call.as_ref().map(|_| EDITING.to_owned()).into_iter().chain(crash) {
                ui.colored_label(theme::WARNING, warning);
            }
        });
        if closes {
            self.leave(Leaving::Close, ui.ctx(), app);
        }
        bottom
    }
}

/// Draws Open, Save edits and Export. Gives the request for a file, if one needs it.
fn file_buttons(ui: &mut Ui, session: &mut Session) -> Option<FileRequest> {
    let is_free = ui.memory(|memory| memory.top_modal_layer().is_none());
    let mut button = |button: Button, key: Key, help: &str| {
        let is_clicked = ui.add(button).explained(&format!("{help} (Ctrl+{})", key.name())).clicked();
        is_clicked || is_free && ui.input_mut(|input| input.consume_key(Modifiers::COMMAND, key))
    };
    let opens = button(Button::new("Open…"), Key::O, "Opens another recording");
    if button(
        Button::new("Save edits"),
        Key::S,
        "Saves the edits in a file beside the recording, which is never changed",
    ) {
        match session.save(&session.sound()) {
            Ok(report) => session.tell(report),
            Err(problem) => session.warn(problem),
        }
    }
    let export = Button::new(RichText::new("Export…").color(theme::BACKGROUND)).fill(theme::ACCENT);
    let exports = button(export, Key::E, "Writes the edited recording as a new file, and saves the edits");
    stereo_switch(ui, session);
    let stem = session.path.file_stem().unwrap_or_default().display();
    opens.then_some(FileRequest::Recording).or(exports.then(|| FileRequest::Export(format!("{stem} edited.wav"))))
}

/// Offers stereo for a mono recording, while it has voices to spread.
fn stereo_switch(ui: &mut Ui, session: &Session) {
    let sound = session.sound();
    let help = "Plays and exports this mono recording in stereo, so that voices have their places (render --stereo)";
    if (session.could_spread() || sound.is_spread)
        && ui.add(Button::new("Stereo").selected(sound.is_spread)).explained(help).clicked()
    {
        session.set_sound(Sound { is_spread: !sound.is_spread, ..(*sound).clone() });
    }
}
