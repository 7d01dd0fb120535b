//! The one table of names, ranges and units that serves the plugin, the flags and the presets.

use std::ops::RangeInclusive;

use super::settings::{Excitation, Follow, Key, Method, Scale, Settings};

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
    /// The values that it takes.
    pub kind: ParameterKind,
    /// False for one that changes the latency.
    pub automatable: bool,
    get: fn(&Settings) -> f32,
    set: fn(&mut Settings, f32),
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
        let (met, need) = match self.id {
            "breath" => (settings.method == Method::Hybrid, "Engine: Hybrid"),
            "excitation" | "damping" => (glottal, "Engine: Glottal"),
            "tension" => (glottal && settings.excitation == Excitation::Pulse, "Engine: Glottal and Excitation: Pulse"),
            "ring" => (settings.method == Method::Resonant, "Engine: Resonant"),
            "key" | "scale" => (settings.follow == Follow::Scale, "Follow: Scale"),
            "amount" | "glide" | "keep-detail" => (settings.follow != Follow::Off, "something to Follow"),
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
                digits.trim().parse().ok().filter(|value| quantity.file_range.contains(value))
            }
            ParameterKind::Choice(names) => {
                let typed = match typed.as_str() {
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
            ParameterKind::Number(Quantity { unit, file_range, .. }) => {
                format!("a number from {} to {} {unit}", file_range.start(), file_range.end()).trim_end().to_owned()
            }
            ParameterKind::Choice(names) => format!("one of {}", names.join(", ").to_lowercase()),
            ParameterKind::Switch => "on or off".to_owned(),
        }
    }
}

impl Settings {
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

const fn linear(unit: &'static str, low: f32, high: f32) -> Quantity {
    Quantity { unit, range: low..=high, file_range: low..=high, logarithmic: false }
}

const fn logarithmic(unit: &'static str, range: RangeInclusive<f32>) -> Quantity {
    Quantity { logarithmic: true, ..linear(unit, *range.start(), *range.end()) }
}

macro_rules! number {
    ($field:ident, $id:literal, $name:literal, $quantity:expr, $help:literal) => {
        Parameter {
            id: $id,
            name: $name,
            help: $help,
            automatable: true,
            kind: ParameterKind::Number($quantity),
            get: |settings| settings.$field,
            set: |settings, value| settings.$field = value,
        }
    };
}

macro_rules! switch {
    ($field:ident, $id:literal, $name:literal, $help:literal) => {
        Parameter {
            id: $id,
            name: $name,
            help: $help,
            automatable: true,
            kind: ParameterKind::Switch,
            get: |settings| f32::from(settings.$field),
            set: |settings, value| settings.$field = value > 0.5,
        }
    };
}

macro_rules! choice {
    ($field:ident, $id:literal, $name:literal, $choices:ty, $help:literal) => {
        Parameter {
            id: $id,
            name: $name,
            help: $help,
            automatable: true,
            kind: ParameterKind::Choice(<$choices>::NAMES),
            get: |settings| f32::from(settings.$field as u8),
            set: |settings, value| settings.$field = <$choices>::ALL[value as usize],
        }
    };
}

/// Every field of [`Settings`], in the order in which a host lists them.
#[rustfmt::skip]
pub static PARAMETERS: &[Parameter] = &[
    number!(pitch, "pitch", "Pitch", linear("st", -24.0, 24.0),
        "Shifts the pitch; the formants stay where they are"),
    number!(tract, "tract", "Tract", logarithmic("", TRACTS),
        "Vocal-tract length: above 1 is a larger speaker; the pitch stays"),
    number!(duration, "duration", "Duration", Quantity { file_range: FILE_DURATIONS, ..logarithmic("", LIVE_DURATIONS) },
        "Speaking rate: above 1 is slower, below 1 faster"),
    number!(slack, "slack", "Slack", logarithmic("s", 0.1..=MOST_SLACK_SECONDS),
        "How far live output may trail the input while the rate is changed"),
    number!(mix, "mix", "Mix", linear("%", 0.0, 100.0),
        "The share of the changed voice; the rest is the original"),
    number!(gain, "gain", "Gain", linear("dB", -24.0, 24.0),
        "Output level"),
    switch!(bypass, "bypass", "Bypass",
        "Fades to the original, delayed by the latency"),
    Parameter { automatable: false, ..switch!(look_ahead, "look-ahead", "Look Ahead",
        "In a DAW, adds Slack to the latency, so that a faster phrase starts on time; files always do") },
    number!(intonation, "intonation", "Intonation", linear("%", 0.0, 300.0),
        "The size of the melody: 0 is a monotone, 200 twice as lively"),
    number!(centre, "centre", "Centre", linear("Hz", 0.0, 600.0),
        "The pitch that Intonation keeps in place; 0 is the speaker's own mean"),
    number!(phrase, "phrase", "Phrase", linear("st", -12.0, 12.0),
        "The height of a swell in pitch at the start of each phrase"),
    number!(accent, "accent", "Accent", linear("st", -12.0, 12.0),
        "Raises the pitch as a larynx would: automate it in steps for natural accents"),
    number!(vibrato, "vibrato", "Vibrato", linear("st", 0.0, 3.0),
        "How far the pitch swings each way"),
    number!(vibrato_rate, "vibrato-rate", "Vibrato Rate", logarithmic("Hz", 1.0..=16.0),
        "Swings a second"),
    number!(irregularity, "irregularity", "Irregularity", linear("%", 0.0, 100.0),
        "Turns the vibrato into an unsteady tremor"),
    number!(leveling, "leveling", "Leveling", linear("%", 0.0, 100.0),
        "Evens out the power of syllables; plosives and pauses stay as they are"),
    choice!(follow, "follow", "Follow", Follow,
        "Pulls the pitch to a scale, to the held notes, or to the melody of the right channel"),
    choice!(key, "key", "Key", Key,
        "The tonic of the scale"),
    choice!(scale, "scale", "Scale", Scale,
        "The notes that the pitch is pulled to"),
    number!(amount, "amount", "Amount", linear("%", 0.0, 100.0),
        "How far the pitch is pulled"),
    number!(glide, "glide", "Glide", linear("ms", 0.0, 1000.0),
        "The time to reach a new note"),
    number!(keep_detail, "keep-detail", "Keep Detail", linear("%", 0.0, 100.0),
        "How much of the voice's own vibrato and inflection survives following"),
    choice!(method, "engine", "Engine", Method,
        "How the voiced sound is made; TIPW is the most natural"),
    number!(breath, "breath", "Breath", linear("dB", NO_BREATH_DB, 18.0),
        "Hybrid only: the level of the noise in the voice; the lowest value is none"),
    choice!(excitation, "excitation", "Excitation", Excitation,
        "Glottal only: what drives the vocal tract; noise makes a whisper"),
    number!(tension, "tension", "Tension", linear("%", -100.0, 100.0),
        "Glottal with the pulse excitation only: from soft to pressed"),
    number!(damping, "damping", "Damping", linear("", 0.8, 1.0),
        "Glottal only: below 1, the formants die away faster while the glottis is open"),
    number!(ring, "ring", "Ring", logarithmic("", 0.25..=4.0),
        "Resonant only: how long the formants ring"),
];
