//! Edits that belong to notes, and not to times of the song.
//!
//! ```text
//! NoteEdits ─┬─ Passage: a saved piece of the take ─┬─ SlotSound for every 10 ms, by which it is known again
//!            │                                      ├─ Note, each with its NoteEdit
//!            │                                      └─ Change for every 10 ms, and a Warp: these follow from the notes
//!            └─ Place: where in the song a passage has been heard
//! ```
//!
//! A passage keeps the slot numbers that it had when it was first edited. A place shifts those onto the song.

mod centre;
mod changes;
mod edits;
pub mod likeness;
mod note;
mod passage;
mod shape;
mod sound;
mod warp;

pub use self::centre::{centre_of, middle_of};
pub use self::changes::Change;
pub use self::edits::{Finding, Findings, Match, Move, NoteEdits, Place};
pub use self::note::{HarmonyEdit, MOST_DELAY_SECONDS, Note, NoteEdit, NoteTiming};
pub use self::passage::Passage;
pub use self::sound::{SLOT_SECONDS, SlotSound};
