//! The line at the foot of the window, which explains whatever is under the pointer or has the keyboard.

use egui::{Context, Id, Response};

/// Shows `text` while the control is under the pointer or has the keyboard.
pub fn offer(response: &Response, text: impl Into<String>) {
    let pointed = response.hovered() || response.dragged();
    let focused = response.has_focus() && response.ctx.data(|data| data.get_temp::<String>(key()).is_none());
    if pointed || focused {
        response.ctx.data_mut(|data| data.insert_temp(key(), text.into()));
    }
}

/// [`offer`] in a chain of calls.
pub trait Explained {
    /// Gives the control its line of help.
    fn explained(self, text: &str) -> Self;
}

impl Explained for Response {
    fn explained(self, text: &str) -> Self {
        offer(&self, text);
        self
    }
}

/// Removes and gives the help that was offered in this frame.
pub(crate) fn take(context: &Context) -> Option<String> {
    context.data_mut(|data| data.remove_temp(key()))
}

fn key() -> Id {
    Id::unique("help line")
}
