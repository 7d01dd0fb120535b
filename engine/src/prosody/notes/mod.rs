//! Follow: pulls the melody to the notes of a scale, a keyboard or a guide.

pub mod follower;
pub mod guide;
pub mod keyboard;
pub mod note_finder;
pub mod note_set;
pub mod tuner;
mod vibrato_detector;
