//! Intonation models, fitted to a pitch track without labels or thresholds to tune.

mod commands;
mod contour;
mod fujisaki;
mod job;
mod model;
mod pursuit;
mod rfc;

pub use job::{FitOptions, FitReport, fit};
#[cfg(fuzzing)]
pub use model::rewrite_model;
pub use model::{ModelKind, read_model};
pub use rfc::fit_rfc;
