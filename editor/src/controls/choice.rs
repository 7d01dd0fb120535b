//! A parameter that is one of some names: as a row of buttons, or as a menu.

use egui::{Button, ComboBox, Response, Ui};
use epiglot_editing::edit::Edits;
use epiglot_engine::{Parameter, ParameterKind};

use super::{names, words};
use crate::help::Explained;
use crate::theme::{GAP, IDLE_OPACITY};

/// What a choice does while its parameter has no effect on the sound.
#[derive(Clone, Copy, PartialEq)]
pub enum WhileIdle {
    /// It is dimmed, and choosing turns on what it needs.
    Wakes,
    /// It works as always, since the page has a use for it, as Snap has for the key.
    Works,
}

/// A parameter with names, as one page shows it.
#[derive(Clone, Copy)]
pub struct Choices<'a> {
    parameter: &'static Parameter,
    /// The names in the table.
    pub names: &'static [&'static str],
    while_idle: WhileIdle,
    edits: &'a Edits<'a>,
}

impl<'a> Choices<'a> {
    /// The parameter with this `id`, if it has names.
    pub fn find(id: &str, while_idle: WhileIdle, edits: &'a Edits<'a>) -> Option<Self> {
        let parameter = Parameter::find(id)?;
        let ParameterKind::Choice(names) = parameter.kind else { return None };
        Some(Self { parameter, names, while_idle, edits })
    }

    /// The name on screen of the choice with this `index`.
    pub fn name(self, index: usize) -> String {
        names::of_choice(self.parameter, index, &self.edits.settings)
    }

    /// The index of the present choice.
    pub fn chosen(self) -> usize {
        self.edits.host.value(self.parameter) as usize
    }

    /// Draws a button for each choice.
    pub fn buttons(self, ui: &mut Ui) {
        self.dimmed(ui, |ui| {
            ui.spacing_mut().item_spacing.x = GAP / 2.0;
            (0..self.names.len()).for_each(|index| self.button(ui, index));
        });
    }

    /// Draws a menu that is at least `width` points wide.
    pub fn menu(self, ui: &mut Ui, width: f32) {
        self.dimmed(ui, |ui| {
            let menu = ComboBox::from_id_salt(self.parameter.id)
                .width(width)
                .height(f32::INFINITY)
                .selected_text(self.name(self.chosen()));
            let shown = menu.show_ui(ui, |ui| (0..self.names.len()).for_each(|index| self.button(ui, index)));
            shown.response.accessible_name(names::of(self.parameter)).explained(self.parameter.help);
        });
    }

    /// Gives the widget of the choice with this `index` its name and help, and takes the choice at a click.
    pub fn take_click(self, response: Response, index: usize) {
        let (name, in_table) = (self.name(index), self.names[index]);
        let help = words::for_choice(self.parameter.id, in_table);
        let is_renamed = self.parameter.id != "key" && !name.eq_ignore_ascii_case(&in_table.replace('-', " "));
        let help = if is_renamed { format!("{help} ({}: {in_table})", self.parameter.name) } else { help.to_owned() };
        if response.accessible_name(format!("{}: {name}", names::of(self.parameter))).explained(&help).clicked() {
            if self.while_idle == WhileIdle::Wakes {
                self.edits.meet_need(self.parameter);
            }
            self.edits.set(self.parameter, index as f32);
        }
    }

    fn button(self, ui: &mut Ui, index: usize) {
        self.take_click(ui.add(Button::new(self.name(index)).selected(self.chosen() == index)), index);
    }

    fn dimmed(self, ui: &mut Ui, contents: impl FnOnce(&mut Ui)) {
        let is_dim = self.while_idle == WhileIdle::Wakes && self.parameter.unmet_need(&self.edits.settings).is_some();
        ui.scope(|ui| {
            ui.multiply_opacity(if is_dim { IDLE_OPACITY } else { 1.0 });
            contents(ui);
        });
    }
}
