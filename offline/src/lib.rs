//! Epiglot for whole recordings. Everything streams, so memory does not grow with a file's length.

mod analyze;
mod error;
mod format;
mod reader;
mod render;
mod tables;
mod writer;

pub use analyze::analyze;
pub use error::Error;
pub use format::{AudioFormat, SampleFormat};
pub use reader::AudioReader;
pub use render::render;
pub use tables::{write_epochs, write_pitch};
pub use writer::{AudioWriter, Clipping, check_distinct};
