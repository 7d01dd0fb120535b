//! What nice-plug 0.4.2 and its windowing library get wrong. Each file starts with the fault that it mends, and can go
//! when a release of the framework has mended that.
//!
//! "The wrapper" is the framework's object that speaks CLAP or VST3 to the host. `clap` and `vst3` stand before it.

pub mod clap;
pub mod dirty;
pub mod guard;
pub mod handle;
pub mod keys;
mod keystroke;
pub mod offer;
pub mod pace;
#[cfg(test)]
pub mod recorder;
pub mod reentry;
pub mod relay;
#[cfg(windows)]
pub mod resident;
pub mod scale;
pub mod sized;
pub mod state;
mod tail;
mod vst3;
#[cfg(windows)]
pub mod win32;
