//! Long work on whole recordings in memory. Each job takes a [`Progress`](crate::progress::Progress), which can
//! cancel it. `epiglot-offline` reads and writes the files around them.

pub mod align;
pub mod envelope;
mod error;
pub mod fit;
pub mod join;
pub mod learn;
pub mod matching;
pub mod transplant;

pub use self::error::JobError;
