//! The settings file: TOML with a version. The voice in it is a preset's text, which has a version of its own.

use std::ops::RangeInclusive;

use anyhow::{Result, ensure};
use epiglot_offline::Preset;
use serde::{Deserialize, Serialize, Serializer};

use crate::choices::{Quality, System};

pub const VERSION: i64 = 1;
pub const GATE_RANGE_DB: RangeInclusive<f32> = -70.0..=-10.0;
/// What a file may give as a side of the window, and as its zoom.
const WINDOW_RANGE_POINTS: RangeInclusive<f32> = 1.0..=1e4;
const ZOOM_RANGE: RangeInclusive<f32> = 0.1..=10.0;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct Memory {
    pub system: System,
    /// The chosen microphone. Absent for the system's default.
    pub microphone: Option<String>,
    /// The microphone that was last the default, for when the virtual microphone is.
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
    /// The window's width and height, in points.
    pub window: [f32; 2],
    pub maximised: bool,
    pub zoom: f32,
    /// The settings and curves of the voice. `Salvage` reads them apart from the rest.
    #[serde(serialize_with = "write_voice", skip_deserializing)]
    pub voice: Preset,
    pub hotkeys: Hotkeys,
}

/// The global shortcuts. An empty one is off.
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

/// Writes the voice as a preset's text. Bypass is not kept, so that no launch sends the real voice by surprise.
fn write_voice<S: Serializer>(voice: &Preset, serializer: S) -> Result<S::Ok, S::Error> {
    let mut voice = voice.clone();
    voice.settings.bypass = false;
    serializer.serialize_str(&voice.to_text())
}

impl Memory {
    /// Reads and checks a file's keys, but for its version and its voice.
    pub(super) fn from_table(table: toml::Table) -> Result<Self> {
        let memory: Self = table.try_into()?;
        ensure!(GATE_RANGE_DB.contains(&memory.gate_db), "gate-db is out of range");
        ensure!(
            memory.window.iter().all(|side| WINDOW_RANGE_POINTS.contains(side)) && ZOOM_RANGE.contains(&memory.zoom),
            "the window's size is out of range"
        );
        Ok(memory)
    }

    pub fn to_text(&self) -> Result<String> {
        Ok(format!("version = {VERSION}\n{}", toml::to_string_pretty(self)?))
    }
}
