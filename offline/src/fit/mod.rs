//! Intonation models, fitted to a pitch track without labels or thresholds to tune.

mod contour;
mod fujisaki;
mod job;
mod model;
mod pursuit;
mod rfc;

pub use job::{FitOptions, FitReport, ModelKind, fit};
pub use model::read_model;
#[cfg(fuzzing)]
pub use model::rewrite_model;
pub use rfc::fit_rfc;
