//! What the user asks for: settings, their table of parameters, curves, and the set-up of an engine.

pub mod curve;
pub mod parameters;
pub mod parse;
pub mod scala;
pub mod settings;
pub mod setup;
pub mod table;
mod targets;
