//! When things happen: where in the source each tick of output is, and where the host is in its song.

pub mod file_time;
pub mod live_time;
pub mod transport;
