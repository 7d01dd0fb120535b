//! The notes' part of the toolbar: Snap with its scale, and whose notes are shown.

use egui::{ComboBox, Ui};
use epiglot_editing::edit::{Edits, Scene};
use epiglot_engine::{NotesFrom, Parameter, ParameterKind, Timebase};

use super::state::NoteEditor;
use crate::help::Explained;

impl NoteEditor {
    pub fn options(&mut self, ui: &mut Ui, scene: &Scene, edits: &Edits) {
        ui.checkbox(&mut self.snaps, "Snap").explained("A dragged note lands on a true note of the scale");
        if scene.settings.notes_from == NotesFrom::Scale {
            ["key", "scale"].into_iter().filter_map(Parameter::find).for_each(|parameter| list(ui, parameter, edits));
        }
        let is_on =
            |voice: &usize| scene.settings.harmonies[*voice].steps != 0.0 && scene.axis.timebase == Timebase::Timeline;
        self.voice = self.voice.filter(is_on);
        if (0..3).any(|voice| is_on(&voice)) {
            ui.separator();
            ui.selectable_value(&mut self.voice, None, "Lead").explained("Shows the lead's notes");
            for voice in (0..3).filter(is_on) {
                let name = format!("Harmony {}", voice + 1);
                let tab = ui.selectable_value(&mut self.voice, Some(voice), format!("H{}", voice + 1));
                tab.explained(&format!("Shows the notes of {name}, to change or silence one")).accessible_name(name);
            }
        }
    }
}

/// A list from which one of the parameter's names is chosen.
fn list(ui: &mut Ui, parameter: &'static Parameter, edits: &Edits) {
    let ParameterKind::Choice(names) = parameter.kind else { return };
    let mut chosen = edits.host.value(parameter) as usize;
    let list = ComboBox::from_id_salt(parameter.id).width(0.0).height(f32::INFINITY);
    let response = list.show_index(ui, &mut chosen, names.len(), |index| names[index]);
    let help = format!("The {} that Snap and Correct go by, as do the tuner and the harmonies", parameter.id);
    if response.accessible_name(parameter.name).explained(&help).changed() {
        edits.set(parameter, chosen as f32);
    }
}
