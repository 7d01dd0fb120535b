//! What the user does, the curves that follow from it, and undo.
//!
//! A [`Draft`] is a copy of the curves that is being changed: point by point, by a pencil's [`Stroke`], or by an
//! [`Action`] on a [`Choice`] of notes. A [`Scene`] is the take and the settings that lie under it. [`Edits`] hands the result to
//! the [`Host`], as a step that can be undone.

mod draft;
mod edits;
mod formants;
mod guide;
mod history;
mod host;
mod length;
mod needs;
mod notes;
mod pace;
mod pitch_mode;
mod points;
mod scene;
mod snap;
mod splice;
mod stroke;
mod tiers;
mod tuning;
mod value_scale;

pub use self::draft::{Draft, Lane};
pub use self::edits::{Edits, Journal, Notice};
pub use self::formants::moved_formants;
pub use self::guide::{Guide, GuideParts};
pub use self::history::Direction;
pub(crate) use self::history::Selection;
pub use self::host::{Capabilities, Host};
pub use self::length::duration_for;
pub use self::notes::{Action, Choice, Handle};
pub use self::pace::Pace;
pub use self::scene::Scene;
pub use self::snap::Snap;
pub use self::stroke::Stroke;
pub use self::tiers::praat_tiers;
pub use self::tuning::{AllowedNotes, FIRST_STEPS};
pub use self::value_scale::ValueScale;
