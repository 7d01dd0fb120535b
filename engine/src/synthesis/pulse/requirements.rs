//! What differs between the engines before a pulse is shaped.

use super::lock::Original;
use crate::prosody::Plan;

/// What an engine needs of the stages before it.
#[derive(Clone, Copy)]
pub struct Requirements {
    /// With nothing to shift it would change nothing, so the tape may play instead.
    pub transparent: bool,
    /// Its periods are resampled for Tract.
    pub resampled: bool,
    /// Its windows are a source period each way even when the output's period is shorter.
    pub wide_windows: bool,
    /// Its sound has no pitch, so its pulses stay at the source's.
    pub pitchless: bool,
    /// The fewest periods each way whose waveforms it wants.
    pub least_reach: f32,
    /// The most by which it was asked to raise the level.
    pub added_gain: f32,
    /// What its pulses must stay in step with. The track sets this, alike for all engines.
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
