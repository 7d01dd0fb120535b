//! Follow: pulls the melody to the notes of a scale, a keyboard or a guide.
//!
//! [`follower`] does the pulling. For a scale, [`note_finder`] decides which note of a [`note_set`] is meant, with the
//! vibrato taken out by [`vibrato_detector`], and [`tuner`] corrects toward it. [`keyboard`] and [`guide`] give the
//! notes that replace the melody.

pub mod follower;
pub mod guide;
pub mod keyboard;
pub mod note_finder;
pub mod note_mean;
pub mod note_set;
pub mod tuner;
mod vibrato_detector;
