//! The loop around a live engine, and the queues by which a window sees the sound.
//!
//! ```text
//! audio thread                              window's thread
//! MonitoredEngine ── Tap ══ frames ═══════▶ Monitor
//!                        ══ moments ══════▶ its Recorder, which holds the take
//! ```
//!
//! [`MonitoredEngine`] and [`Tap`] run on the audio thread: once made, they never allocate, lock or wait.

mod engine;
mod frame;
mod moment;
mod queue;
mod recorder;

pub use self::engine::{MOST_CHANNELS, MonitoredEngine};
pub use self::frame::{AFTER, BEFORE, FLOOR_DB, FRAME_SECONDS, MOST_SAMPLES, MonitorFrame};
pub use self::moment::Moment;
pub(crate) use self::moment::{is_following, source_seconds};
pub use self::queue::{ASKED_FRAMES, Monitor, Tap};
pub use self::recorder::Recorder;
