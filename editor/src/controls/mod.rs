//! The widgets that set parameters.

mod adjust;
mod choice;
mod continuous;
mod dial;
mod field;
mod knob;
pub mod names;
mod readout;
mod rows;
mod switch;
pub mod tidy;
mod typed;
pub mod words;

use egui::{Button, Label, Response, RichText, Ui, vec2};

pub use self::choice::{Choices, WhileIdle};
pub use self::continuous::Continuous;
pub use self::field::{inline_field, narrow_field, select_all};
pub use self::knob::{knob, knobs, shift_and_link, small_knob};
pub use self::rows::Rows;
pub use self::switch::{parameter_switch, switch, toggle};
pub use self::typed::Wanted;
use crate::help::Explained;
use crate::theme;

/// Draws a button with its line of help, and tells whether it was clicked.
pub fn button(ui: &mut Ui, enabled: bool, name: &str, help: &str) -> bool {
    ui.add_enabled(enabled, Button::new(name)).explained(help).clicked()
}

/// A tab, with a dot while what lies behind it changes the sound.
pub fn marked_tab(ui: &mut Ui, text: &str, name: &str, is_chosen: bool, is_in_use: bool) -> Response {
    let response = ui.add(Button::selectable(is_chosen, text));
    marked(ui, response, name, is_in_use)
}

/// Names a button, and gives it a dot while what lies behind it changes the sound.
pub fn marked(ui: &Ui, response: Response, name: &str, is_in_use: bool) -> Response {
    if is_in_use {
        ui.painter().circle_filled(response.rect.right_top() + vec2(-4.0, 4.0), 3.5, theme::OUTPUT);
    }
    response.accessible_name(format!("{name}{}", if is_in_use { ", in use" } else { "" }))
}

/// Words that explain, cut off where there is no room.
pub fn remark(ui: &mut Ui, text: impl Into<String>) {
    ui.add(Label::new(RichText::new(text).color(theme::DIM_TEXT)).truncate());
}
