//! Epiglot for whole recordings. Everything streams, so memory does not grow with a file's length.

mod analyze;
mod error;
mod fit;
mod format;
mod midi;
mod preset;
mod reader;
mod render;
mod tables;
mod text;
mod tiers;
mod writer;

pub use analyze::analyze;
pub use error::Error;
pub use fit::fit_rfc;
pub use format::{AudioFormat, SampleFormat};
pub use midi::read_midi;
pub use preset::{Preset, PresetError};
pub use reader::AudioReader;
pub use render::{Direction, render};
pub use tables::{write_epochs, write_pitch};
pub use tiers::{read_duration_tier, read_pitch_tier};
pub use writer::{AudioWriter, Clipping, check_distinct};
