//! What a user does to a voice, between the engine below and the windows and files above.
//!
//! | Module | Holds |
//! |---|---|
//! | [`preset`] | A sound under a name: its text, the built-in ones, and the lookup by name |
//! | [`take`] | What was heard: notes, syllables and key |
//! | [`sheet`] | A take as a note editor shows it: its notes with their edits, and the pitch that will come out |
//! | [`edit`] | What the user does to a take, the curves that follow from it, and undo |
//! | [`document`] | One host's presets, undo and take together, which a window shows |
//! | [`jobs`] | Long work on whole recordings: fit, align, transplant, match and join |
//! | [`deck`] | A recording that is open for editing, and its player |
//! | [`monitor`] | The loop around a live engine, and the queues from it to a window |
//!
//! The crate opens no file, starts no thread, reads no clock and draws nothing. Long work takes a
//! [`Progress`](progress::Progress), which can cancel it.
//!
//! The crate is not published, and may change in any release. The exceptions are the items that `epiglot-offline`
//! hands on, whose names and meaning are released: `PresetError`, `KeyGuess` and `fit_rfc`.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

pub mod deck;
pub mod document;
pub mod edit;
pub mod jobs;
mod lock;
pub mod monitor;
pub mod note_name;
pub mod number;
pub mod preset;
pub mod progress;
mod recording;
mod resample;
pub mod sheet;
mod statistics;
pub mod take;

pub use self::lock::lock;
pub use self::recording::Recording;
