//! The sound systems, behind one trait, and the keeper that holds the wanted devices open.
//!
//! The app has up to three streams: the *microphone*, the *call*, which feeds a virtual microphone or a cable that
//! other programs record, and the *ears*, on which the user hears the changed voice.

mod backend;
pub mod cable;
#[cfg_attr(not(target_os = "linux"), allow(dead_code, reason = "only a sound server moves a call"))]
mod calls;
#[cfg(feature = "cards")]
mod cards;
mod choice;
mod dummy;
#[cfg(feature = "jack")]
mod jack;
pub mod keeper;
mod line;
pub mod midi;
#[cfg(target_os = "linux")]
mod pulse;
mod system;
#[cfg(test)]
mod tests;

pub use self::backend::{Device, StreamOptions};
pub use crate::choices::System;
