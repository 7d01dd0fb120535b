//! A recording that is open for editing, and the playing of it.
//!
//! ```text
//! window ── Transport, sound ──▶ Deck ◀── Player ──▶ blocks for an output
//!    ▲                                      │
//!    └───────────── monitor frames ─────────┘
//! ```
//!
//! The [`Player`] allocates and locks, so it runs on a thread of its own, a little ahead of the output.

mod player;
mod shared;

pub use self::player::Player;
pub use self::shared::{Deck, Sound, Transport};
