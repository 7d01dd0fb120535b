//! Words for a picture: its name for a screen reader, and its line of help.

use egui::{Role, Sense, Ui, WidgetInfo};

use crate::help;

/// Names a picture that fills `ui`.
pub fn describe(ui: &Ui, name: &str, text: &str) {
    let response = ui.interact(ui.max_rect(), ui.scope_id().with("picture"), Sense::hover());
    response.widget_info(|| WidgetInfo::labeled(Role::Image, true, name));
    help::offer(&response, text);
}
