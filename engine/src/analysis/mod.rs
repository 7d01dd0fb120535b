//! What the voice does: its pitch, voicing, epochs, formants, bursts and pauses.

mod activity;
mod bands;
mod bursts;
mod closure;
pub mod envelope;
mod epochs;
pub mod formants;
mod frames;
pub mod front_end;
mod guide;
mod history;
mod marker;
mod mixdown;
pub mod pitch;
mod range;
mod seed;
mod similarity;
mod stages;
mod steering;
pub mod tract;
mod voicing;

pub use bursts::{Bursts, CORE_SECONDS};
pub use epochs::{Bracket, Epoch, Epochs};
pub use frames::{Frame, Frames, UNSETTLED_FRAMES};
pub use guide::Guide;
pub use range::longest_period;
pub use stages::Analysis;
