//! The widgets that set parameters.

mod adjust;
pub mod gesture;
mod knob;
mod readout;
mod rows;

pub use knob::knob;
pub use rows::{rows, toggle};
