//! What the other threads tell the chain.

use epiglot_engine::{Curves, Latency, Settings};

/// What the user has set, as the chain reads it: all at once, since half of a preset may be the real voice.
#[derive(Clone)]
pub struct Controls {
    pub settings: Settings,
    pub curves: Curves,
    pub latency: Latency,
    pub has_virtual_microphone: bool,
    pub is_muted: bool,
    pub hears_self: bool,
    /// The gate's threshold, if it is on.
    pub gate_db: Option<f32>,
    pub suppresses_noise: bool,
    /// Whether the limiter is on.
    pub limits: bool,
    /// While Record and loop is on: a number that is new for each recording.
    pub rehearsal: Option<u32>,
}
