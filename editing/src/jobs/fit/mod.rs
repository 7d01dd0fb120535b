//! Intonation models, fitted to a pitch track without labels or thresholds to tune.

mod commands;
mod contour;
mod fujisaki;
mod pursuit;
mod rfc;

pub use self::commands::{Accent, Filters, Phrase};
pub use self::contour::PITCH_RANGE_HZ;
pub use self::fujisaki::Fujisaki;
pub use self::rfc::{fit_rfc, fit_rfc_with_progress};
