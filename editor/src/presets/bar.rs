//! The presets' controls in the top bar.

use egui::{Align2, Button, Key, Popup, PopupCloseBehavior, TextEdit, Ui, vec2};

use super::Presets;
use crate::controls::select_all;
use crate::edits::Edits;
use crate::help::Explained;
use crate::theme::{GAP, ROW};

const NAME_POINTS: f32 = 156.0;
/// Keeps a file's name within what file systems take.
const MOST_LETTERS: usize = 48;

impl Presets {
    pub fn bar(&mut self, ui: &mut Ui, edits: &Edits) {
        self.recognise(edits);
        self.arrow(ui, "←", "Previous preset", -1, edits);
        self.name_button(ui, edits);
        self.arrow(ui, "→", "Next preset", 1, edits);
        self.save_button(ui, edits);
        ui.add_space(GAP);
        for (name, is_b) in [("A", false), ("B", true)] {
            let response = ui.add(Button::new(name).selected(self.place.on_b == is_b));
            let response = response.explained("Compare two sounds: A and B each keep their own settings and curves");
            if response.clicked() && self.place.on_b != is_b {
                self.change_sides(edits);
            }
        }
    }

    fn arrow(&mut self, ui: &mut Ui, sign: &str, name: &str, by: isize, edits: &Edits) {
        if ui.button(sign).accessible_name(name).explained(name).clicked() {
            self.step(by, edits);
        }
    }

    fn name_button(&mut self, ui: &mut Ui, edits: &Edits) {
        let (mark, state) = if self.is_unchanged { ("", "") } else { ("• ", ", changed") };
        let name = &self.place.loaded.preset.name;
        let response = ui.add_sized(vec2(NAME_POINTS, ROW), Button::new(format!("{mark}{name}")).truncate());
        let response = response.accessible_name(format!("Preset: {name}{state}"));
        let response = response.explained("All presets, by purpose. A dot means that you have changed this one");
        if response.clicked() {
            self.renamed = None;
            self.read_folder().into_iter().for_each(|problem| edits.warn(problem));
        }
        Popup::menu(&response).close_behavior(PopupCloseBehavior::CloseOnClickOutside).show(|ui| self.menu(ui, edits));
    }

    fn save_button(&mut self, ui: &mut Ui, edits: &Edits) {
        let response = ui.button("Save").explained("Saves this sound as a preset of your own");
        if response.clicked() {
            self.read_folder();
            let loaded = &self.place.loaded;
            self.draft = if loaded.path.is_some() { loaded.preset.name.clone() } else { String::new() };
        }
        Popup::menu(&response).close_behavior(PopupCloseBehavior::CloseOnClickOutside).show(|ui| {
            let verb = if self.own_named(self.draft.trim()).is_some() { "Replace preset" } else { "Save preset" };
            if self.ask_name(ui, verb) {
                let outcome = self.save_draft(edits);
                self.report(outcome, edits);
                ui.close();
            }
        });
    }

    /// Tells whether a name has been given.
    pub(super) fn ask_name(&mut self, ui: &mut Ui, verb: &str) -> bool {
        let field = TextEdit::singleline(&mut self.draft).hint_text("Name").char_limit(MOST_LETTERS);
        let field = ui.add(field.desired_width(NAME_POINTS).align(Align2::LEFT_CENTER)).accessible_name("Preset name");
        let entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
        if ui.memory(|memory| memory.focused().is_none()) && !entered {
            select_all(&field, &self.draft);
        }
        let has_name = !self.draft.trim().is_empty();
        (ui.add_enabled(has_name, Button::new(verb)).clicked() || entered) && has_name
    }
}
