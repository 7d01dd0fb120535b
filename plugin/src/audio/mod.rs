//! What runs on the audio thread. It is made during activation, and after that never allocates, locks or waits.

pub mod delay;
mod keyboard;
pub mod processor;
mod timeline;
