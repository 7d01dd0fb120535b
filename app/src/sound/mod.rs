//! What runs in the devices' callbacks. This module knows no device, and once made it never allocates or waits.
//!
//! The microphone's callback runs the [`Chain`], which feeds a bridge for each output. An output's callback takes from
//! its bridge at its own pace. The chain and the bridges outlast the devices, so one device can be changed alone.
//!
//! ```text
//!                                ┌─▶ bridge ─▶ Outlet ─▶ the call
//! microphone ─▶ Inlet ─▶ Chain ──┤
//!                                └─▶ bridge ─▶ Outlet ─▶ the ears
//! ```
//!
//! While a recording is open the microphone is closed, and the ears take from a bridge of that recording's own. Nothing
//! leads from that one to the call.

mod bridge;
mod chain;
mod clock;
mod controls;
mod denoiser;
mod dynamics;
mod format;
mod health;
mod inlet;
mod outlet;
mod port;
mod privacy;
mod rehearsal;
mod resampler;
#[cfg(test)]
mod tests;

pub use self::bridge::{Receiver, Sender, waiting_bridge};
pub use self::chain::{Chain, ChainOptions, Remote};
pub use self::controls::Controls;
pub use self::denoiser::DELAY_SECONDS as DENOISER_SECONDS;
pub use self::format::RATE;
pub use self::health::Health;
pub use self::inlet::Inlet;
pub use self::outlet::Outlet;
pub use self::port::{Playback, Port};
pub use self::rehearsal::Phase;
