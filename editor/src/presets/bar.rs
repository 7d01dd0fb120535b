//! The presets' controls in the top bar.

use egui::{Align2, Button, Key, Popup, PopupCloseBehavior, Response, ScrollArea, TextEdit, Ui, vec2};

use super::{Presets, folder, sound};
use crate::help;
use crate::host::Host;
use crate::theme::{GAP, ROW};

const NAME_POINTS: f32 = 136.0;
const MENU_HEIGHT_POINTS: f32 = 520.0;
/// Keeps a file's name within what file systems take.
const MOST_LETTERS: usize = 48;

impl Presets {
    /// Lays out from right to left.
    pub fn bar(&mut self, ui: &mut Ui, host: &dyn Host) {
        for (name, is_b) in [("B", true), ("A", false)] {
            let response = ui.add(Button::new(name).selected(self.on_b == is_b));
            help::offer(&response, "Compare two sounds: A and B each keep their own settings and curves");
            if response.clicked() && self.on_b != is_b {
                self.change_sides(host);
            }
        }
        ui.add_space(GAP);
        self.save_button(ui, host);
        if arrow(ui, "→", "Next preset").clicked() {
            self.step(1, host);
        }
        self.menu(ui, host);
        if arrow(ui, "←", "Previous preset").clicked() {
            self.step(-1, host);
        }
    }

    fn menu(&mut self, ui: &mut Ui, host: &dyn Host) {
        let (mark, state) = if self.recognise(&sound::of(host)) { ("", "") } else { ("• ", ", changed") };
        let button = Button::new(format!("{mark}{}", self.loaded.name)).truncate();
        let response = ui.add_sized(vec2(NAME_POINTS, ROW), button);
        let response = response.accessible_name(format!("Preset: {}{state}", self.loaded.name));
        help::offer(&response, "A preset replaces all but Bypass and Latency. A dot means that you have changed it");
        if response.clicked() {
            self.read_folder();
        }
        let mut chosen = None;
        Popup::menu(&response).width(NAME_POINTS).show(|ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            ScrollArea::vertical().max_height(MENU_HEIGHT_POINTS).min_scrolled_height(MENU_HEIGHT_POINTS).show(
                ui,
                |ui| {
                    for (index, preset) in self.all().enumerate() {
                        if index == self.built_in.len() {
                            ui.separator();
                        }
                        if ui.selectable_label(*preset == self.loaded, &preset.name).clicked() {
                            chosen = Some(preset.clone());
                        }
                    }
                },
            );
        });
        if let Some(preset) = chosen {
            self.load(preset, host);
        }
    }

    fn save_button(&mut self, ui: &mut Ui, host: &dyn Host) {
        let response = ui.button("Save");
        let place = self.folder.as_ref().map(|folder| format!(" in {}", folder.display())).unwrap_or_default();
        help::offer(&response, format!("Saves this sound as a preset{place}"));
        if response.clicked() {
            self.draft = if self.own.contains(&self.loaded) { self.loaded.name.clone() } else { String::new() };
        }
        Popup::menu(&response).close_behavior(PopupCloseBehavior::CloseOnClickOutside).show(|ui| {
            let field = TextEdit::singleline(&mut self.draft).hint_text("Name").char_limit(MOST_LETTERS);
            let field =
                ui.add(field.desired_width(NAME_POINTS).align(Align2::LEFT_CENTER)).accessible_name("Preset name");
            let entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
            if ui.memory(|memory| memory.focused().is_none()) && !entered {
                field.request_focus();
            }
            let name = self.draft.trim();
            let exists = self.folder.as_ref().is_some_and(|folder| folder::path(folder, name).exists());
            let button = Button::new(if exists { "Replace preset" } else { "Save preset" });
            if (ui.add_enabled(!name.is_empty(), button).clicked() || entered) && !name.is_empty() {
                self.save_draft(host);
                ui.close();
            }
        });
    }
}

fn arrow(ui: &mut Ui, sign: &str, name: &str) -> Response {
    let response = ui.button(sign).accessible_name(name);
    help::offer(&response, name);
    response
}
