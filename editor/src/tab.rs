//! The tabs, and the parameters that each one holds.

use epiglot_engine::PARAMETERS;

use super::controls::LATENCY_ID;

#[derive(Clone, Copy, PartialEq)]
pub enum Tab {
    Voice,
    Prosody,
    Following,
    Harmony,
    Engine,
    Curves,
}

impl Tab {
    pub const ALL: [Self; 6] = [Self::Voice, Self::Prosody, Self::Following, Self::Harmony, Self::Engine, Self::Curves];

    pub fn name(self) -> &'static str {
        match self {
            Self::Voice => "Voice",
            Self::Prosody => "Prosody",
            Self::Following => "Following",
            Self::Harmony => "Harmony",
            Self::Engine => "Engine",
            Self::Curves => "Curves",
        }
    }

    pub fn help(self) -> &'static str {
        match self {
            Self::Voice => "Click a voice on the pad, or turn the knobs",
            Self::Prosody => "The melody and stress of speech",
            Self::Following => "Choose what the pitch follows: a scale, MIDI notes, or a melody on the right channel",
            Self::Harmony => "Voices that sing along",
            Self::Engine => "How the voice is made, and how late it may come",
            Self::Curves => "Draw changes over time",
        }
    }

    pub fn ids(self) -> Vec<&'static str> {
        let in_groups = |groups: &[&str]| {
            Vec::from_iter(PARAMETERS.iter().filter(|row| groups.contains(&row.group)).map(|row| row.id))
        };
        match self {
            Self::Voice | Self::Curves => Vec::new(),
            Self::Prosody => [in_groups(&["Melody"]), vec!["leveling"]].concat(),
            Self::Following => in_groups(&["Following", "Notes"]),
            Self::Harmony => in_groups(&["Harmony"]),
            Self::Engine => [in_groups(&["Engine"]), vec![LATENCY_ID, "slack", "look-ahead"]].concat(),
        }
    }
}
