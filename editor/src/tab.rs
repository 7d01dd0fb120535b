//! The tabs, and the parameters that each one holds.

use super::controls::LATENCY_ID;

#[derive(Clone, Copy, PartialEq)]
pub enum Tab {
    Voice,
    Prosody,
    Following,
    Engine,
    Curves,
}

impl Tab {
    pub const ALL: [Self; 5] = [Self::Voice, Self::Prosody, Self::Following, Self::Engine, Self::Curves];

    pub fn name(self) -> &'static str {
        match self {
            Self::Voice => "Voice",
            Self::Prosody => "Prosody",
            Self::Following => "Following",
            Self::Engine => "Engine",
            Self::Curves => "Curves",
        }
    }

    pub fn help(self) -> &'static str {
        match self {
            Self::Voice => "Click a voice on the pad, or turn the knobs",
            Self::Prosody => "The melody and stress of speech",
            Self::Following => "Choose what the pitch follows: a scale, MIDI notes, or a melody on the right channel",
            Self::Engine => "How the voice is made, and how late it may come",
            Self::Curves => "Draw changes over time",
        }
    }

    pub fn ids(self) -> &'static [&'static str] {
        match self {
            Self::Voice | Self::Curves => &[],
            Self::Prosody => {
                &["intonation", "centre", "phrase", "accent", "leveling", "vibrato", "vibrato-rate", "irregularity"]
            }
            Self::Following => &["follow", "key", "scale", "amount", "glide", "keep-detail"],
            Self::Engine => {
                &["engine", "breath", "excitation", "tension", "damping", "ring", LATENCY_ID, "slack", "look-ahead"]
            }
        }
    }
}
