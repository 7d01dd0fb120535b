//! The choices that are both a flag's values and a setting's. The variants' comments are shown by `--help`.

use clap::ValueEnum;
use epiglot_engine::Latency;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub enum System {
    /// PulseAudio or PipeWire, or else JACK if it runs, or else the system's own
    #[default]
    Auto,
    /// PulseAudio or PipeWire
    #[value(alias = "pulse", alias = "pipewire")]
    Pulseaudio,
    Jack,
    Alsa,
    Wasapi,
    CoreAudio,
    /// No devices, and no sound
    Dummy,
}

/// The engine's latencies that the app offers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Quality {
    /// 40 ms, and the best sound
    Studio,
    /// 10 ms
    #[default]
    Live,
    /// 3 ms
    Instant,
}

impl Quality {
    pub fn latency(self) -> Latency {
        match self {
            Self::Studio => Latency::Studio,
            Self::Live => Latency::Live,
            Self::Instant => Latency::Instant,
        }
    }

    pub fn of(latency: Latency) -> Self {
        Self::value_variants().iter().copied().find(|quality| quality.latency() == latency).unwrap_or_default()
    }
}
