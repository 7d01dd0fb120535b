//! Where the settings put a voice's formants.

use std::ops::RangeInclusive;

use epiglot_engine::Settings;

/// The limits of the ratio by which Tract and Link together move the formants.
const FORMANT_RATIOS: RangeInclusive<f32> = 0.5..=2.0;

/// Where `settings` put the first three formants, given the voice's own in hertz.
pub fn moved_formants(settings: &Settings, formants: [f32; 3]) -> [f32; 3] {
    let linked = if settings.link { settings.pitch } else { 0.0 };
    let ratio = ((linked / 12.0).exp2() / settings.tract).clamp(*FORMANT_RATIOS.start(), *FORMANT_RATIOS.end());
    std::array::from_fn(|at| {
        formants[at] * if settings.bypass { 1.0 } else { ratio * (settings.formants[at] / 12.0).exp2() }
    })
}
