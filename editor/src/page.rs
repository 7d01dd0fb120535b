//! The tabs: each page's help, and which parameters it holds.

use epiglot_editing::preset::has_curves;
use epiglot_engine::{Curves, PARAMETERS, Parameter, Settings};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Page {
    #[default]
    Voice,
    Character,
    Expression,
    Take,
    Tuning,
    Harmony,
    Engine,
}

impl Page {
    pub const ALL: [Self; 7] =
        [Self::Voice, Self::Character, Self::Expression, Self::Take, Self::Tuning, Self::Harmony, Self::Engine];

    pub fn help(self) -> &'static str {
        match self {
            Self::Voice => "Click a voice, or turn the knobs",
            Self::Character => "Shape the vowels and the texture, or turn the voice into another",
            Self::Expression => "How lively the voice is, as a whole. To stress one word, go to Take",
            Self::Take => "Tune, move or split a note, stress a word, or draw curves, on the voice that was heard",
            Self::Tuning => "Turn it on, set the key, and choose how fast the voice is pulled into tune",
            Self::Harmony => "Click the stage to add a voice, and drag it to its interval and its place",
            Self::Engine => "How the voice is made",
        }
    }

    /// The page whose tab is marked while `parameter` is set.
    fn of(parameter: &Parameter) -> Self {
        match (parameter.id, parameter.group) {
            ("target" | "target-tract" | "target-tone" | "usual-pitch" | "usual-tract", _)
            | (_, "Formants and Quality" | "Usual Tone") => Self::Character,
            ("leveling", _) | (_, "Melody") => Self::Expression,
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
