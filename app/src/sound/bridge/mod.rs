//! Carries sound from the microphone's clock to an output's, with as little delay as their jitter allows.
//!
//! **Two clocks.** Each device has a crystal of its own, so two that both claim 48 kHz may be 200 ppm apart. A plain
//! queue between them would gain or lose 12 ms a minute. Each also works in blocks of its own size, which come late by
//! varying amounts.
//!
//! ```text
//!  microphone's callback :                             output's callback
//!                        :
//!  Sender ───────────▶ queue ───▶ Receiver ───▶ resampler ───▶ fade ───▶ device
//!                        :           │              ▲
//!                        :           │ reserve      │ ratio
//!                        :           └───▶ Servo ───┘
//! ```
//!
//! **The queue** is a lock-free ring. Its fill is a sawtooth, which jumps by a whole block when the two devices' blocks
//! slip past each other, so it is a poor measure. The *reserve* is steady: it is the fill less the part of the sender's
//! block that is not yet due, as if the sender trickled its frames in one by one.
//!
//! ```text
//!  fill      |\ |\ |\ |\ |\       jumps as a block arrives, and falls as the output takes it
//!  reserve   ~~~~~~~~~~~~~~       moves only with jitter and drift
//!  margin    --------------       where the servo holds the reserve's lowest point
//!  empty     ______________
//! ```
//!
//! **The control loop** is proportional. It takes the lowest reserve of the last two seconds, less the *margin* that it
//! wants to keep, and has the resampler play faster or slower to work that error off. The pitch moves by at most five
//! cents.
//!
//! **An underrun** is a dropout: the last sample dies away, and the output is silent until the margin is there again.
//! Each one widens the margin, and calm narrows it, so the delay fits the machine.
//!
//! **An overrun** is a backlog, such as a stalled output leaves. Resampling would take minutes to work it off, so it is
//! skipped under a short fade. If the ring itself fills, no output is listening, and new frames are dropped.
//!
//! **A recording** has no clock of its own. Its player waits for room in the queue, so there the servo rests.

mod follower;
mod queue;
mod servo;

pub use self::follower::Follower;
pub use self::queue::{Receiver, Sender, bridge, waiting_bridge};
pub use self::servo::LEAST_MARGIN_SECONDS;
