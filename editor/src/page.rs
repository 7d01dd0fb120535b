//! The tabs: each page's help, and which parameters it holds.

use epiglot_editing::preset::has_curves;
use epiglot_engine::{Curves, PARAMETERS, Parameter, Settings};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Page {
    #[default]
    Voice,
    Character,
    Prosody,
    Take,
    Tuning,
    Harmony,
    Engine,
}

impl Page {
    pub const ALL: [Self; 7] =
        [Self::Voice, Self::Character, Self::Prosody, Self::Take, Self::Tuning, Self::Harmony, Self::Engine];

    pub fn help(self) -> &'static str {
        match self {
            Self::Voice => "Click a voice, or turn the knobs",
            Self::Character => "Vowels, effort, breath and growl, a voice to land on or to match, and Learn",
            Self::Prosody => "The melody of speech as a whole. To stress one word, go to Take",
            Self::Take => "Tune, move or split a note, stress a word, or draw curves, on the voice that was heard",
            Self::Tuning => "Tune the voice to a scale, to MIDI notes, or to a melody on the right channel",
            Self::Harmony => "Voices that sing along",
            Self::Engine => "How the voice is made, and how late it may come",
        }
    }

    /// The page whose tab is marked while `parameter` is set.
    fn of(parameter: &Parameter) -> Self {
        match (parameter.id, parameter.group) {
            ("target" | "target-tract" | "target-tone" | "usual-pitch" | "usual-tract", _)
            | (_, "Formants and Quality" | "Usual Tone") => Self::Character,
            ("leveling", _) | (_, "Melody") => Self::Prosody,
            ("slack" | "look-ahead", _) | (_, "Engine") => Self::Engine,
            (_, "Following" | "Notes") => Self::Tuning,
            (_, "Harmony") => Self::Harmony,
            _ => Self::Voice,
        }
    }

    /// Whether something on this page changes the sound.
    pub fn is_in_use(self, settings: &Settings, curves: &Curves) -> bool {
        let is_set = |row: &Parameter| row.get(settings) != row.default_value() && row.unmet_need(settings).is_none();
        match self {
            Self::Take => has_curves(curves),
            _ => PARAMETERS.iter().any(|row| row.id != "bypass" && Self::of(row) == self && is_set(row)),
        }
    }
}
