//! What nice-plug 0.4.2 and its windowing library get wrong. Each file starts with the fault that it mends, and can go
//! when a release of the framework has mended that.

pub mod dirty;
pub mod guard;
pub mod handle;
pub mod offer;
pub mod pace;
#[cfg(test)]
pub mod recorder;
pub mod relay;
pub mod sized;
pub mod state;
mod vst3;
