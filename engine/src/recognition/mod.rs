//! Knows an edited take by its sound, and plays its edits wherever it is heard.
//!
//! ```text
//! analysis → listener → recogniser ⇄ search
//!                           │ verdicts
//!                           ▼
//!                        player → prosody
//! ```
//!
//! All of it runs in the engine's ticks, with a fixed amount of work in each. So what is found depends on the sound
//! alone, and not on a window, a thread or the block size. None of it runs while there are no edits.

mod listener;
mod player;
mod recogniser;
mod search;
mod verdicts;

pub use self::listener::{HeardSlot, Listener, TAKE_LAG_SECONDS, TakeMeter};
pub use self::player::{EditPlayer, Locator};
pub use self::recogniser::Recogniser;
