//! Intonation models, fitted to a pitch track without labels or thresholds to tune.

#[path = "../../../editing/src/jobs/fit/commands.rs"]
mod commands;
#[path = "../../../editing/src/jobs/fit/contour.rs"]
mod contour;
#[path = "../../../editing/src/jobs/fit/fujisaki.rs"]
mod fujisaki;
mod job;
mod model;
#[path = "../../../editing/src/jobs/fit/pursuit.rs"]
mod pursuit;
#[path = "../../../editing/src/jobs/fit/rfc.rs"]
mod rfc;

pub use job::{FitOptions, FitReport, fit};
#[cfg(fuzzing)]
pub use model::rewrite_model;
pub use model::{ModelKind, read_model};
pub use rfc::fit_rfc;
