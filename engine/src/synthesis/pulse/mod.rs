//! The steps that all engines share: the clock places a pulse, the cache gives the source periods about its place, and
//! the shaper turns them into its waveform.

pub mod balance;
pub mod clock;
mod colour;
mod correction;
pub mod engine;
pub mod leakage;
pub mod lock;
mod minimum_phase;
pub mod overlap;
pub mod period_cache;
pub mod placement;
pub mod request;
pub mod requirements;
mod scatter;
pub mod shaper;
pub mod source_period;
pub mod spectrum;
pub mod transient;
mod unevenness;
