//! Intonation models, fitted to a pitch track without labels or thresholds to tune.

mod contour;
mod rfc;

pub use rfc::fit_rfc;
