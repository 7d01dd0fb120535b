//! What the host's thread, the window's and the audio thread share. The audio thread's ends never lock.

pub mod announcer;
pub mod control;
pub mod curves;
pub mod delay;
pub mod events;
pub mod params;
pub mod position;
pub mod size;
