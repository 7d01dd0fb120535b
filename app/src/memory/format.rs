//! What the app remembers, in one TOML file with a version. The voice is a preset's text, with that format's own.

use anyhow::{Result, ensure};
use epiglot_offline::Preset;
use serde::{Deserialize, Serialize, Serializer};

use crate::choices::{Quality, System};

pub const VERSION: i64 = 1;
pub const GATE_RANGE_DB: std::ops::RangeInclusive<f32> = -70.0..=-10.0;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct Memory {
    pub system: System,
    /// Absent for the default.
    pub microphone: Option<String>,
    /// The one that was last the default, for when the virtual microphone is.
    pub usual_microphone: Option<String>,
    pub output: Option<String>,
    /// The output that leads to the call. Absent for the app's own virtual microphone, or a cable that it knows.
    pub cable: Option<String>,
    pub midi_input: Option<String>,
    pub virtual_microphone: bool,
    pub hear_myself: bool,
    pub mute: bool,
    pub gate: bool,
    pub gate_db: f32,
    pub noise_suppression: bool,
    pub limiter: bool,
    pub latency: Quality,
    /// In points.
    pub window: [f32; 2],
    pub maximised: bool,
    pub zoom: f32,
    /// [`Salvage`] reads it apart from the rest.
    #[serde(serialize_with = "write_voice", skip_deserializing)]
    pub voice: Preset,
    pub hotkeys: Hotkeys,
}

/// An empty one is off.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Hotkeys {
    pub mute: String,
    pub bypass: String,
    pub previous: String,
    pub next: String,
}

impl Default for Hotkeys {
    fn default() -> Self {
        let [mute, bypass, previous, next] = [9, 10, 11, 12].map(|number| format!("Ctrl+Shift+F{number}"));
        Self { mute, bypass, previous, next }
    }
}

impl Default for Memory {
    fn default() -> Self {
        Self {
            system: System::Auto,
            microphone: None,
            usual_microphone: None,
            output: None,
            cable: None,
            midi_input: None,
            virtual_microphone: false,
            hear_myself: false,
            mute: false,
            gate: false,
            gate_db: -45.0,
            noise_suppression: false,
            limiter: true,
            latency: Quality::Live,
            window: [1040.0, 740.0],
            maximised: false,
            zoom: 1.0,
            voice: Preset::default(),
            hotkeys: Hotkeys::default(),
        }
    }
}

/// Bypass is not kept, so that no launch sends the real voice by surprise.
fn write_voice<S: Serializer>(voice: &Preset, serializer: S) -> Result<S::Ok, S::Error> {
    let mut voice = voice.clone();
    voice.settings.bypass = false;
    serializer.serialize_str(&voice.to_text())
}

impl Memory {
    /// From a file's keys, but for its version and its voice.
    pub(super) fn from_table(table: toml::Table) -> Result<Self> {
        let memory: Self = table.try_into()?;
        ensure!(GATE_RANGE_DB.contains(&memory.gate_db), "gate-db is out of range");
        ensure!(
            memory.window.iter().all(|side| (1.0..=1e4).contains(side)) && (0.1..=10.0).contains(&memory.zoom),
            "the window's size is out of range"
        );
        Ok(memory)
    }

    pub fn to_text(&self) -> Result<String> {
        Ok(format!("version = {VERSION}\n{}", toml::to_string_pretty(self)?))
    }
}
