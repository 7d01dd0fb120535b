//! The loop around a live engine, and the queues by which a window sees the sound.
//!
//! ```text
//! audio thread                              window's thread
//! MonitoredEngine ── Tap ══ frames ═══════▶ Monitor
//!                        ══ moments ══════▶
//! ```
//!
//! [`MonitoredEngine`] and [`Tap`] run on the audio thread: once made, they never allocate, lock or wait.

mod engine;
mod frame;
mod moments;
mod queue;

pub use self::engine::{MOST_CHANNELS, MonitoredEngine};
pub use self::frame::{AFTER, BEFORE, FLOOR_DB, FRAME_SECONDS, MOST_SAMPLES, Moment, MonitorFrame};
pub use self::queue::{ASKED_FRAMES, Monitor, Tap};
