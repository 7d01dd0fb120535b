//! The widgets that set parameters.

mod adjust;
mod continuous;
mod gesture;
mod knob;
mod readout;
mod rows;

pub use continuous::Continuous;
pub use knob::knob;
pub use rows::{LATENCY_ID, rows, toggle};
