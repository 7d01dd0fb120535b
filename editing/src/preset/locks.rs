//! The host's settings and curves as a preset. Bypass and the latency are no part of a sound.

use epiglot_engine::{Curves, Key, PARAMETERS, Scale, Settings};
use epiglot_offline::Preset;

use super::Entry;
use crate::edits::{Edits, as_held};

/// What stays as it is while presets are browsed.
#[derive(Default)]
pub struct Locks {
    pub mix: bool,
    pub gain: bool,
    pub curves: bool,
}

impl Locks {
    pub fn merge(&self, entry: &Entry, present: &Preset) -> Preset {
        let (preset, mut merged) = (&entry.preset, entry.preset.clone());
        merged.settings = self.settings(entry, &present.settings);
        if self.curves {
            merged.curves = present.curves.clone();
            merged.curves.scala.clone_from(&preset.curves.scala);
        }
        merged
    }

    /// Whether loading `entry` would change nothing.
    pub fn is_same(&self, entry: &Entry, present: &Preset) -> bool {
        let (preset, settings) = (&entry.preset, self.settings(entry, &present.settings));
        PARAMETERS.iter().all(|row| as_held(row, row.get(&settings)) == row.get(&present.settings))
            && if self.curves { preset.curves.scala == present.curves.scala } else { preset.curves == present.curves }
    }

    /// The usual pitch is the speaker's, so only a preset that names one replaces it. The key is the song's, so
    /// only the user's own presets replace one that was set.
    fn settings(&self, entry: &Entry, present: &Settings) -> Settings {
        let mut settings = entry.preset.settings;
        if !entry.is_own() && settings.key == Key::C {
            let is_set = present.key != Key::C || !matches!(present.scale, Scale::Chromatic | Scale::Major);
            settings.key = present.key;
            settings.scale = if is_set { present.scale } else { settings.scale };
            settings.tuning =
                if settings.tuning == Settings::default().tuning { present.tuning } else { settings.tuning };
        }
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

/// Whether anything but the level and the timing of the output differs from the real voice.
pub fn changes_voice(settings: &Settings, curves: &Curves) -> bool {
    let rows = PARAMETERS.iter().filter(|row| !matches!(row.id, "gain" | "mix" | "bypass" | "slack" | "look-ahead"));
    let is_set =
        rows.filter(|row| row.unmet_need(settings).is_none()).any(|row| row.get(settings) != row.default_value());
    !settings.bypass && settings.mix > 0.0 && (is_set || has_curves(curves))
}

pub fn has_curves(curves: &Curves) -> bool {
    [&curves.pitch, &curves.duration, &curves.tract, &curves.power].iter().any(|curve| !curve.is_empty())
}

/// A sentence on how late the voice can come, if it is slowed.
pub fn trailing(name: &str, preset: &Preset) -> Option<String> {
    let slowest = preset.curves.duration.points().iter().map(|point| point.value).fold(1.0, f32::max);
    (preset.settings.duration * slowest > 1.0)
        .then(|| format!("{name} slows speech, so the voice can trail by up to {} s", preset.settings.slack))
}
