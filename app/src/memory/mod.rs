//! What the app remembers between launches: the settings' format, and reading what is left of a damaged file.

mod format;
mod salvage;

pub use self::format::{GATE_RANGE_DB, Memory};
pub use self::salvage::Salvage;
