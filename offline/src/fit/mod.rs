//! The files of a fit: the recording that it reads, and the model that it writes as JSON.

mod job;
mod model;

pub use job::{FitOptions, FitReport, fit};
#[cfg(fuzzing)]
pub use model::rewrite_model;
pub use model::{ModelKind, read_model};
