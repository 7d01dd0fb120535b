//! Epiglot for whole recordings. Everything streams, so memory does not grow with a file's length.

mod error;
mod format;
mod reader;
mod render;
mod writer;

pub use error::Error;
pub use format::{AudioFormat, SampleFormat};
pub use reader::AudioReader;
pub use render::render;
pub use writer::{AudioWriter, Clipping};
