//! What loading a preset leaves as it is: the controls that the user has locked, what is known of the speaker, and
//! the song's key.

use epiglot_engine::{Key, PARAMETERS, Parameter, Scale, Settings};

use super::entry::Entry;
use super::sound::Preset;
use crate::number::as_held;

/// What stays as it is while presets are browsed.
#[derive(Default)]
pub struct Locks {
    /// Whether Mix stays.
    pub mix: bool,
    /// Whether Gain stays.
    pub gain: bool,
    /// Whether the four curves stay. The Scala scale still comes from the preset.
    pub curves: bool,
    /// Whether Look Ahead and Slack stay, because an edited note needs them.
    pub(crate) look_ahead: bool,
    /// The Duration that the user has given a recording, which stays unless a preset has one of its own.
    pub(crate) duration: Option<f32>,
}

impl Locks {
    /// The sound that loading `entry` gives, in place of the `present` one.
    pub(crate) fn merge(&self, entry: &Entry, present: &Preset) -> Preset {
        let (preset, mut merged) = (&entry.preset, entry.preset.clone());
        merged.settings = self.settings(entry, &present.settings);
        if self.curves {
            merged.curves = present.curves.clone();
            merged.curves.scala.clone_from(&preset.curves.scala);
        }
        merged
    }

    /// Whether loading `entry` would change nothing.
    pub(crate) fn is_same(&self, entry: &Entry, present: &Preset) -> bool {
        let preset = &entry.preset;
        self.has_settings(entry, &present.settings)
            && if self.curves { preset.curves.scala == present.curves.scala } else { preset.curves == present.curves }
    }

    /// Whether loading `entry` would leave the `present` settings as they are.
    pub(crate) fn has_settings(&self, entry: &Entry, present: &Settings) -> bool {
        let settings = self.settings(entry, present);
        let has_value =
            |row: &Parameter| [row.get(&settings), as_held(row, row.get(&settings))].contains(&row.get(present));
        PARAMETERS.iter().all(has_value)
    }

    /// The settings that loading `entry` gives. The usual pitch, tract and tone are the speaker's, so only a preset
    /// that names one replaces it. The key is the song's, so only the user's own presets replace one that was set.
    pub(crate) fn settings(&self, entry: &Entry, present: &Settings) -> Settings {
        let mut settings = entry.preset.settings;
        if !entry.is_own() && settings.key == Key::C {
            let is_set = present.key != Key::C || !matches!(present.scale, Scale::Chromatic | Scale::Major);
            settings.key = present.key;
            settings.scale = if is_set { present.scale } else { settings.scale };
            settings.tuning =
                if settings.tuning == Settings::default().tuning { present.tuning } else { settings.tuning };
        }
        settings.bypass = false;
        if self.look_ahead {
            (settings.look_ahead, settings.slack) = (present.look_ahead, present.slack);
        }
        settings.duration = self.duration.filter(|_| settings.duration == 1.0).unwrap_or(settings.duration);
        settings.mix = if self.mix { present.mix } else { settings.mix };
        settings.gain = if self.gain { present.gain } else { settings.gain };
        settings.usual_pitch = if settings.usual_pitch == 0.0 { present.usual_pitch } else { settings.usual_pitch };
        settings.usual_tract = if settings.usual_tract == 0.0 { present.usual_tract } else { settings.usual_tract };
        let has_tone = settings.usual_tone != Settings::default().usual_tone;
        settings.usual_tone = if has_tone { settings.usual_tone } else { present.usual_tone };
        settings
    }
}
