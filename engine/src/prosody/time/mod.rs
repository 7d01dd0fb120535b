//! When things happen: where in the source each tick of output is, and where the host is in its song.
//!
//! [`live_time`] and [`file_time`] turn Duration into a tick's timing, for a stream and for a recording. [`transport`]
//! keeps the host's playhead and MIDI in step with the delayed audio.

pub mod file_time;
pub mod live_time;
pub mod transport;
