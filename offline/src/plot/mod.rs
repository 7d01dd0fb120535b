//! PNG pictures of panels on one time axis. The font is built in, so they need nothing from the system.

mod canvas;
mod model;
mod recording;

pub use model::model;
pub use recording::recording;
