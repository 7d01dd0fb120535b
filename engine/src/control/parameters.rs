//! What a row of the table of parameters is, and how its values are held and read.

use std::ops::RangeInclusive;

use super::settings::{Excitation, Follow, Method, NotesFrom, Settings};
use super::table::PARAMETERS;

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
    /// One line on what it does.
    pub help: &'static str,
    /// The heading that it is listed under. It is for display, and may change.
    pub group: &'static str,
    /// The values that it takes.
    pub kind: ParameterKind,
    /// False for one that changes the latency.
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
    /// Empty for a ratio.
    pub unit: &'static str,
    /// The range in the plugin.
    pub range: RangeInclusive<f32>,
    /// The range for whole recordings, which holds `range`.
    pub file_range: RangeInclusive<f32>,
    /// Whether equal ratios, not equal differences, should take equal travel on a control.
    pub logarithmic: bool,
    /// Whether it takes whole numbers only.
    pub whole: bool,
}

/// Text that is no value of a parameter.
#[derive(Debug, thiserror::Error)]
#[error("'{text}' is not {expected}")]
pub struct ValueError {
    text: String,
    expected: String,
}

pub(crate) const TRACTS: RangeInclusive<f32> = 0.5..=2.0;
pub(crate) const LIVE_DURATIONS: RangeInclusive<f32> = 0.5..=2.0;
pub(crate) const FILE_DURATIONS: RangeInclusive<f32> = 0.2..=5.0;
pub(crate) const MOST_SLACK_SECONDS: f32 = 10.0;
/// A lower Centre or Usual Pitch means the speaker's own, and a lower Target means none.
pub const LOWEST_PITCH_HZ: f32 = 20.0;
/// The lowest Breath, which means none.
pub(crate) const NO_BREATH_DB: f32 = -42.0;
const SWITCH_WORDS: [[&str; 2]; 4] = [["off", "on"], ["false", "true"], ["no", "yes"], ["0", "1"]];

impl Parameter {
    /// The parameter with this id.
    pub fn find(id: &str) -> Option<&'static Self> {
        PARAMETERS.iter().find(|parameter| parameter.id == id)
    }

    /// Its value in `settings`.
    pub fn get(&self, settings: &Settings) -> f32 {
        (self.get)(settings)
    }

    /// Sets it, holding the value within the range for files.
    pub fn set(&self, settings: &mut Settings, value: f32) {
        let value = if value.is_nan() { self.default_value() } else { value };
        let held = match &self.kind {
            ParameterKind::Number(quantity) if quantity.whole => {
                within(value.round() + 0.0, quantity.file_range.clone())
            }
            ParameterKind::Number(quantity) => within(value, quantity.file_range.clone()),
            ParameterKind::Choice(names) => value.round().clamp(0.0, (names.len() - 1) as f32),
            ParameterKind::Switch => value.round().clamp(0.0, 1.0),
        };
        (self.set)(settings, held);
    }

    /// What must be set for it to have any effect, such as "Engine: Hybrid", if `settings` lack that. The words are
    /// for display, and may change.
    pub fn unmet_need(&self, settings: &Settings) -> Option<&'static str> {
        let glottal = settings.method == Method::Glottal;
        let has_scale = settings.follow == Follow::Scale || settings.has_harmony();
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
            "usual-pitch" => (settings.has_target(), "a Target"),
            "humanise" => (settings.has_harmony(), "a Harmony"),
            "vibrato-rate" | "irregularity" => (settings.vibrato > 0.0, "some Vibrato"),
            _ => return None,
        };
        (!met).then_some(need)
    }

    /// Its value in [`Settings::default`].
    pub fn default_value(&self) -> f32 {
        self.get(&Settings::default())
    }

    /// Reads typed text such as `-7`, `+3 st`, `0.85` or `On`, and checks it against the range for files.
    pub fn parse(&self, text: &str) -> Result<f32, ValueError> {
        let typed = text.trim().to_lowercase().replace('\u{2212}', "-");
        let value = match &self.kind {
            ParameterKind::Number(quantity) => {
                let digits = typed.strip_suffix(&quantity.unit.to_lowercase()).unwrap_or(&typed);
                let takes =
                    |value: &f32| quantity.file_range.contains(value) && !(quantity.whole && value.fract() != 0.0);
                digits.trim().parse().ok().filter(takes)
            }
            ParameterKind::Choice(names) => {
                let typed = match typed.replace('♯', "#").replace('♭', "b").as_str() {
                    "cb" => "b",
                    "fb" => "e",
                    "e#" => "f",
                    "b#" => "c",
                    "db" => "c#",
                    "eb" => "d#",
                    "gb" => "f#",
                    "ab" => "g#",
                    "bb" => "a#",
                    other => other,
                }
                .replace([' ', '_'], "-");
                names.iter().position(|name| name.eq_ignore_ascii_case(&typed)).map(|at| at as f32)
            }
            ParameterKind::Switch => {
                SWITCH_WORDS.iter().find_map(|pair| pair.iter().position(|word| *word == typed)).map(|at| at as f32)
            }
        };
        value.ok_or_else(|| ValueError { text: text.to_owned(), expected: self.expected() })
    }

    /// What [`parse`](Self::parse) takes, in words: "a number from -24 to 24 st".
    pub fn expected(&self) -> String {
        match &self.kind {
            ParameterKind::Number(Quantity { unit, file_range, whole, .. }) => {
                let number = if *whole { "whole number" } else { "number" };
                format!("a {number} from {} to {} {unit}", file_range.start(), file_range.end()).trim_end().to_owned()
            }
            ParameterKind::Choice(names) => format!("one of {}", names.join(", ").to_lowercase()),
            ParameterKind::Switch => "on or off".to_owned(),
        }
    }
}

impl Settings {
    /// Allows the notes that `text` names, such as `C, Eb, f#`, in place of Key and Scale. It also takes `none`, and
    /// `midi` for the held notes.
    pub fn set_notes(&mut self, text: &str) -> Result<(), ValueError> {
        if text.trim().eq_ignore_ascii_case("midi") {
            self.notes_from = NotesFrom::Midi;
            return Ok(());
        }
        let mut notes = [false; 12];
        let names = text.split([',', ';', ' ']).filter(|name| !name.is_empty() && !name.eq_ignore_ascii_case("none"));
        for name in names {
            let expected = || "a note such as C, F# or Bb".to_owned();
            let key = Parameter::find("key").and_then(|key| key.parse(name).ok());
            notes[key.ok_or_else(|| ValueError { text: name.to_owned(), expected: expected() })? as usize] = true;
        }
        self.notes = notes;
        self.notes_from = NotesFrom::Switches;
        Ok(())
    }

    /// These settings with every value within its range.
    pub(crate) fn held(&self) -> Self {
        let mut held = *self;
        for parameter in PARAMETERS {
            parameter.set(&mut held, parameter.get(self));
        }
        held
    }
}

pub(crate) fn within(value: f32, range: RangeInclusive<f32>) -> f32 {
    value.clamp(*range.start(), *range.end())
}
