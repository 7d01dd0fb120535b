//! What differs between the engines before a pulse is shaped.

use super::lock::Original;
use crate::prosody::Plan;

/// What an engine needs of the stages before it.
#[derive(Clone, Copy)]
pub struct Requirements {
    /// Whether the engine changes nothing when nothing is shifted, so that the tape may play instead.
    pub transparent: bool,
    /// Whether the source periods are resampled for Tract.
    pub resampled: bool,
    /// Whether a window reaches a source period each way even when the output's period is shorter.
    pub wide_windows: bool,
    /// Whether the engine's sound has no pitch, so that its pulses stay at the source's rate.
    pub pitchless: bool,
    /// The fewest periods each way whose waveforms are blended.
    pub least_reach: f32,
    /// The most by which the engine's settings raise the level, as a ratio of amplitudes.
    pub added_gain: f32,
    /// What the pulses must stay in step with. The track sets this, alike for all engines.
    pub original: Original,
}

impl Default for Requirements {
    fn default() -> Self {
        Self {
            transparent: true,
            resampled: true,
            wide_windows: false,
            pitchless: false,
            least_reach: 1.0,
            added_gain: 1.0,
            original: Original::Unheard,
        }
    }
}

impl Requirements {
    /// The ratio by which source periods are stretched.
    pub fn resampling(self, plan: &Plan) -> f64 {
        if self.resampled { plan.tract } else { 1.0 }
    }
}
