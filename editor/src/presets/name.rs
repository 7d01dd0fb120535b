//! The field for a preset's name, which saving and renaming share.

use egui::{Align2, Button, Key, TextEdit, Ui};

use super::PresetBar;
use crate::controls::select_all;

/// The width of a preset's name, in the bar and in the field.
pub const NAME_POINTS: f32 = 156.0;
/// The longest name. It keeps a file's name within what file systems take.
const MOST_LETTERS: usize = 48;

impl PresetBar {
    /// Draws the field with a button labelled `verb`, and tells whether a name has been given.
    pub(super) fn ask_name(&mut self, ui: &mut Ui, verb: &str) -> bool {
        let field = TextEdit::singleline(&mut self.typed).hint_text("Name").char_limit(MOST_LETTERS);
        let field = ui.add(field.desired_width(NAME_POINTS).align(Align2::LEFT_CENTER)).accessible_name("Preset name");
        let entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
        if ui.memory(|memory| memory.focused().is_none()) && !entered {
            select_all(&field, &self.typed);
        }
        let has_name = !self.typed.trim().is_empty();
        (ui.add_enabled(has_name, Button::new(verb)).clicked() || entered) && has_name
    }
}
