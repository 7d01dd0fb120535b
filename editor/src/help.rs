//! The line at the foot of the window, which explains whatever is under the pointer or has the keyboard.

use egui::{Context, Id, Response};

pub fn offer(response: &Response, text: impl Into<String>) {
    let pointed = response.hovered() || response.dragged();
    let focused = response.has_focus() && response.ctx.data(|data| data.get_temp::<String>(key()).is_none());
    if pointed || focused {
        response.ctx.data_mut(|data| data.insert_temp(key(), text.into()));
    }
}

/// What was offered in this frame.
pub fn take(context: &Context) -> Option<String> {
    context.data_mut(|data| data.remove_temp(key()))
}

fn key() -> Id {
    Id::unique("help line")
}
