//! A sound is settings and curves, and a preset is a sound with a name.

use epiglot_engine::{Curves, PARAMETERS, Settings};

/// Everything that makes up a sound. What a preset's text leaves out has its default.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Preset {
    /// What a menu calls the preset.
    pub name: String,
    /// The parameters.
    pub settings: Settings,
    /// The curves and the Scala scale.
    pub curves: Curves,
}

/// Whether anything but the level and the timing of the output differs from the real voice.
pub fn changes_voice(settings: &Settings, curves: &Curves) -> bool {
    let rows = PARAMETERS.iter().filter(|row| !matches!(row.id, "gain" | "mix" | "bypass" | "slack" | "look-ahead"));
    let is_set =
        rows.filter(|row| row.unmet_need(settings).is_none()).any(|row| row.get(settings) != row.default_value());
    !settings.bypass && settings.mix > 0.0 && (is_set || has_curves(curves))
}

/// Whether any of the four curves has a point, or any note is edited.
pub fn has_curves(curves: &Curves) -> bool {
    let lanes = [&curves.pitch, &curves.duration, &curves.tract, &curves.power];
    !curves.note_edits.is_empty() || lanes.iter().any(|curve| !curve.is_empty())
}

/// A sentence on how late the voice can come, if the sound called `name` slows it.
pub fn lag_remark(name: &str, settings: &Settings, curves: &Curves) -> Option<String> {
    let slowest = curves.duration.points().iter().map(|point| point.value).fold(1.0, f32::max);
    (settings.duration * slowest > 1.0)
        .then(|| format!("{name} slows speech, so the voice can trail by up to {} s", settings.slack))
}
