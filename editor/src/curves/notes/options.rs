//! The notes' part of the toolbar: Snap with its scale, and whose notes are shown.

use egui::{ComboBox, Ui};
use epiglot_editing::edit::{Edits, Scene};
use epiglot_engine::{NotesFrom, Timebase};

use super::state::NoteEditor;
use crate::controls::{Choices, WhileIdle};
use crate::help::Explained;

impl NoteEditor {
    pub fn options(&mut self, ui: &mut Ui, scene: &Scene, edits: &Edits) {
        ui.checkbox(&mut self.snaps, "Snap").explained("A dragged note lands on a true note of the scale");
        if scene.settings.notes_from == NotesFrom::Scale {
            let menus = ["key", "scale"].into_iter().filter_map(|id| Choices::find(id, WhileIdle::Works, edits));
            menus.for_each(|choices| choices.menu(ui, 0.0));
        }
        let is_on =
            |voice: &usize| scene.settings.harmonies[*voice].steps != 0.0 && scene.axis.timebase == Timebase::Timeline;
        self.voice = self.voice.filter(is_on);
        if (0..3).any(|voice| is_on(&voice)) {
            let name = |voice: Option<usize>| voice.map_or("Lead".to_owned(), |voice| format!("Voice {}", voice + 1));
            let menu = ComboBox::from_id_salt("voice").width(0.0).selected_text(name(self.voice)).show_ui(ui, |ui| {
                for voice in [None].into_iter().chain((0..3).filter(is_on).map(Some)) {
                    ui.selectable_value(&mut self.voice, voice, name(voice));
                }
            });
            menu.response.accessible_name("Whose notes").explained("Shows a harmony's notes, to change or silence one");
        }
    }
}
