//! The presets' controls in the top bar.

use egui::{Button, Popup, PopupCloseBehavior, Ui, vec2};
use epiglot_editing::document::Presets;
use epiglot_editing::edit::Edits;

use super::PresetBar;
use super::name::NAME_POINTS;
use crate::help::Explained;
use crate::theme::{GAP, ROW};

impl PresetBar {
    pub fn show(&mut self, ui: &mut Ui, presets: &mut Presets, edits: &Edits) {
        presets.recognise(edits);
        self.arrow(ui, "←", "Previous preset", -1, presets, edits);
        self.name_button(ui, presets, edits);
        self.arrow(ui, "→", "Next preset", 1, presets, edits);
        self.save_button(ui, presets, edits);
        ui.add_space(GAP);
        for (name, is_b) in [("A", false), ("B", true)] {
            let response = ui.add(Button::new(name).selected(presets.is_on_b() == is_b));
            let response = response.explained("Compare two sounds: A and B each keep their own settings and curves");
            if response.clicked() && presets.is_on_b() != is_b {
                presets.change_sides(edits);
            }
        }
    }

    fn arrow(&mut self, ui: &mut Ui, sign: &str, name: &str, by: isize, presets: &mut Presets, edits: &Edits) {
        if ui.button(sign).accessible_name(name).explained(name).clicked() {
            presets.step(by, edits);
        }
    }

    fn name_button(&mut self, ui: &mut Ui, presets: &mut Presets, edits: &Edits) {
        let (mark, state) = if presets.is_playing(presets.loaded()) { ("", "") } else { ("• ", ", changed") };
        let name = &presets.loaded().preset.name;
        let response = ui.add_sized(vec2(NAME_POINTS, ROW), Button::new(format!("{mark}{name}")).truncate());
        let response = response.accessible_name(format!("Preset: {name}{state}"));
        let response = response.explained("All presets, by purpose. A dot means that you have changed this one");
        if response.clicked() {
            self.renamed = None;
            presets.read_store().into_iter().for_each(|problem| edits.warn(problem));
        }
        Popup::menu(&response)
            .close_behavior(PopupCloseBehavior::CloseOnClickOutside)
            .show(|ui| self.menu(ui, presets, edits));
    }

    fn save_button(&mut self, ui: &mut Ui, presets: &mut Presets, edits: &Edits) {
        let response = ui.button("Save").explained("Saves this sound as a preset of your own");
        if response.clicked() {
            presets.read_store();
            let loaded = presets.loaded();
            self.typed = if loaded.path.is_some() { loaded.preset.name.clone() } else { String::new() };
        }
        Popup::menu(&response).close_behavior(PopupCloseBehavior::CloseOnClickOutside).show(|ui| {
            let verb = if presets.replaced_by(self.typed.trim()).is_some() { "Replace preset" } else { "Save preset" };
            if self.ask_name(ui, verb) {
                presets.save(self.typed.trim(), edits);
                ui.close();
            }
        });
    }
}
