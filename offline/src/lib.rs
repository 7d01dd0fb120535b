//! Epiglot for whole recordings. Rendering streams, so its memory does not grow with a file's length.

mod analysis;
mod error;
mod fit;
mod format;
mod join;
mod labels;
mod midi;
#[cfg(feature = "plot")]
mod plot;
mod preset;
mod reader;
mod recording;
mod render;
mod tables;
mod text;
mod tiers;
mod transplant;
mod writer;

pub use analysis::{AnalysisOutputs, Survey, analyze, write_analysis};
pub use error::Error;
pub use fit::{FitOutputs, FitSummary, ModelKind, fit, fit_rfc, read_model};
pub use format::{AudioFormat, SampleFormat};
pub use join::join;
pub use midi::read_midi;
pub use preset::{Preset, PresetError};
pub use reader::AudioReader;
pub use render::{Direction, render, render_audio};
pub use tiers::{read_duration_tier, read_pitch_tier};
pub use transplant::{Transplant, Transplanted, transplant};
pub use writer::{AudioWriter, Clipping, check_distinct, discard_output_and_exit};
