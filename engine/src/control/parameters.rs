//! What a row of the table of parameters is, and the limits that the engine shares with the table.

use std::ops::RangeInclusive;

use super::settings::{Excitation, Follow, Method, NotesFrom, Settings};

/// One field of [`Settings`], described for a user interface.
///
/// Every value is carried as an `f32`: a choice as its index, a switch as 0 or 1.
#[derive(Debug)]
#[non_exhaustive]
pub struct Parameter {
    /// The plugin's parameter id, the flag and the preset key.
    pub id: &'static str,
    /// The name that a host shows.
    pub name: &'static str,
    /// One line on what the parameter does.
    pub help: &'static str,
    /// The heading that the parameter is listed under. It is for display, and may change.
    pub group: &'static str,
    /// The values that the parameter takes.
    pub kind: ParameterKind,
    /// Whether a host may automate the parameter: false for one that changes the latency.
    pub automatable: bool,
    pub(super) get: fn(&Settings) -> f32,
    pub(super) set: fn(&mut Settings, f32),
}

/// The values that a [`Parameter`] takes.
#[derive(Debug)]
pub enum ParameterKind {
    /// A quantity.
    Number(Quantity),
    /// One of these names.
    Choice(&'static [&'static str]),
    /// Off or on.
    Switch,
}

/// The range and unit of a numeric [`Parameter`].
#[derive(Debug)]
#[non_exhaustive]
pub struct Quantity {
    /// The unit's symbol, which is empty for a ratio.
    pub unit: &'static str,
    /// The range in the plugin.
    pub range: RangeInclusive<f32>,
    /// The range for whole recordings, which holds `range`.
    pub file_range: RangeInclusive<f32>,
    /// Whether equal ratios, not equal differences, should take equal travel on a control.
    pub logarithmic: bool,
    /// Whether the parameter takes whole numbers only.
    pub whole: bool,
}

/// The range of Tract, also with its curve, Link and a harmony's own Tract in it.
pub const TRACTS: RangeInclusive<f32> = 0.5..=2.0;
/// The range of Duration for a live signal.
pub const LIVE_DURATIONS: RangeInclusive<f32> = 0.5..=2.0;
/// The range of Duration for a whole recording, and of its curve.
pub const FILE_DURATIONS: RangeInclusive<f32> = 0.2..=5.0;
/// The highest Slack, which decides how much history a live engine keeps.
pub(crate) const MOST_SLACK_SECONDS: f32 = 10.0;
/// The lowest Breath, which means none.
pub(crate) const NO_BREATH_DB: f32 = -42.0;

impl Parameter {
    /// The parameter's value in `settings`.
    pub fn get(&self, settings: &Settings) -> f32 {
        (self.get)(settings)
    }

    /// Sets the parameter in `settings`, holding the value within the range for files.
    pub fn set(&self, settings: &mut Settings, value: f32) {
        let value = if value.is_nan() { self.default_value() } else { value };
        let held = match &self.kind {
            ParameterKind::Number(quantity) if quantity.whole => {
                // Adding zero turns −0 into 0.
                within(value.round() + 0.0, quantity.file_range.clone())
            }
            ParameterKind::Number(quantity) => within(value, quantity.file_range.clone()),
            ParameterKind::Choice(names) => value.round().clamp(0.0, (names.len() - 1) as f32),
            ParameterKind::Switch => value.round().clamp(0.0, 1.0),
        };
        (self.set)(settings, held);
    }

    /// What must be set for the parameter to have any effect, such as "Engine: Hybrid", if `settings` lack that. The
    /// words are for display, and may change.
    pub fn unmet_need(&self, settings: &Settings) -> Option<&'static str> {
        let glottal = settings.method == Method::Glottal;
        let has_scale = settings.has_scale();
        let (met, need) = match self.id {
            "breath" => (settings.method == Method::Hybrid, "Engine: Hybrid"),
            "excitation" | "damping" => (glottal, "Engine: Glottal"),
            "tension" => (glottal && settings.excitation == Excitation::Pulse, "Engine: Glottal and Excitation: Pulse"),
            "ring" => (settings.method == Method::Resonant, "Engine: Resonant"),
            "key" | "scale" | "notes-from" if !has_scale => (false, "Follow: Scale or a Harmony"),
            "key" => (matches!(settings.notes_from, NotesFrom::Scale | NotesFrom::Scala), "Notes From: Scale or Scala"),
            "scale" => (settings.notes_from == NotesFrom::Scale, "Notes From: Scale"),
            id if id.starts_with("note-") && !has_scale => (false, "Follow: Scale or a Harmony"),
            id if id.starts_with("note-") => (settings.notes_from == NotesFrom::Switches, "Notes From: Switches"),
            "tuning" => (has_scale || settings.follow == Follow::Midi, "a scale, MIDI notes or a Harmony"),
            "velocity" => (settings.follow == Follow::Midi, "Follow: MIDI"),
            "glide" => (has_scale || settings.follow != Follow::Off, "something to Follow"),
            "amount" | "keep-detail" => (settings.follow != Follow::Off, "something to Follow"),
            id if id.starts_with("harmony-1-") => (settings.harmonies[0].is_on(), "Harmony 1"),
            id if id.starts_with("harmony-2-") => (settings.harmonies[1].is_on(), "Harmony 2"),
            id if id.starts_with("harmony-3-") => (settings.harmonies[2].is_on(), "Harmony 3"),
            "usual-pitch" => (settings.has_target() || settings.has_target_tone(), "a Target"),
            "usual-tract" => (settings.has_target_tract() || settings.has_target_tone(), "a Target Tract"),
            id if id.starts_with("usual-tone-") => (settings.has_target_tone(), "some Target Tone"),
            "humanise" => (settings.has_harmony(), "a Harmony"),
            "vibrato-rate" | "irregularity" => (settings.vibrato > 0.0, "some Vibrato"),
            _ => return None,
        };
        (!met).then_some(need)
    }

    /// The parameter's value in [`Settings::default`].
    pub fn default_value(&self) -> f32 {
        self.get(&Settings::default())
    }
}

/// `value`, held within `range`.
pub(crate) fn within(value: f32, range: RangeInclusive<f32>) -> f32 {
    value.clamp(*range.start(), *range.end())
}
