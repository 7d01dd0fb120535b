//! The window's part in editing a recording: opening one, exporting it, and leaving it with its edits settled.

mod bar;
mod leaving;
mod state;

pub use self::state::Desk;
