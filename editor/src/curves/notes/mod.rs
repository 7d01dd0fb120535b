//! The notes on the Take page: choosing them, dragging them and their handles, and the rows that act on them.
//!
//! A control does not change a note itself. It asks for an action, which is done at the end of the frame, once the
//! result is known up to the chosen notes.

mod banner;
mod blobs;
mod grips;
mod inspector;
mod options;
mod painting;
mod plot;
mod pointer;
mod state;

pub use self::state::NoteEditor;
