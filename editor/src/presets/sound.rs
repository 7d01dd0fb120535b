//! The host's settings and curves as a preset. Bypass and the latency are no part of a sound.

use epiglot_engine::{Curves, PARAMETERS, Settings};
use epiglot_offline::Preset;

use crate::edits::{Edits, as_held};

/// What stays as it is while presets are browsed.
#[derive(Default)]
pub struct Locks {
    pub mix: bool,
    pub gain: bool,
    pub curves: bool,
}

impl Locks {
    pub fn merge(&self, preset: &Preset, present: &Preset) -> Preset {
        let mut merged = preset.clone();
        merged.settings = self.settings(preset.settings, &present.settings);
        if self.curves {
            merged.curves = present.curves.clone();
            merged.curves.scala.clone_from(&preset.curves.scala);
        }
        merged
    }

    /// Whether loading `preset` would change nothing.
    pub fn is_same(&self, preset: &Preset, present: &Preset) -> bool {
        let settings = self.settings(preset.settings, &present.settings);
        PARAMETERS.iter().all(|row| as_held(row, row.get(&settings)) == row.get(&present.settings))
            && if self.curves { preset.curves.scala == present.curves.scala } else { preset.curves == present.curves }
    }

    /// The usual pitch is the speaker's, so only a preset that names one replaces it.
    fn settings(&self, mut settings: Settings, present: &Settings) -> Settings {
        settings.bypass = false;
        settings.mix = if self.mix { present.mix } else { settings.mix };
        settings.gain = if self.gain { present.gain } else { settings.gain };
        settings.usual_pitch = if settings.usual_pitch == 0.0 { present.usual_pitch } else { settings.usual_pitch };
        settings
    }
}

/// The present sound, without a name.
pub fn of(edits: &Edits) -> Preset {
    let mut preset = Preset::default();
    preset.settings = edits.host.settings();
    preset.settings.bypass = false;
    preset.curves = (*edits.curves()).clone();
    preset
}

pub fn apply(preset: &Preset, edits: &Edits) {
    edits.set_curves(preset.curves.clone());
    edits.set_all(&preset.settings, |id| id != "bypass" && (edits.host.is_plugin() || id != "look-ahead"));
}

pub fn has_curves(curves: &Curves) -> bool {
    [&curves.pitch, &curves.duration, &curves.tract, &curves.power].iter().any(|curve| !curve.is_empty())
}

/// A sentence on how late the voice can come, if it is slowed.
pub fn trailing(preset: &Preset) -> Option<String> {
    let slowest = preset.curves.duration.points().iter().map(|point| point.value).fold(1.0, f32::max);
    (preset.settings.duration * slowest > 1.0)
        .then(|| format!("{} slows speech, so the voice can trail by up to {} s", preset.name, preset.settings.slack))
}
