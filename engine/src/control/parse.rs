//! Values as a user types them: in a flag, a preset or a host's text field.

use super::parameters::{Parameter, ParameterKind, Quantity};
use super::settings::{NotesFrom, Settings};

/// The pairs of words for a switch that is off, and on.
const SWITCH_WORDS: [[&str; 2]; 4] = [["off", "on"], ["false", "true"], ["no", "yes"], ["0", "1"]];

/// Text that is no value of a parameter.
#[derive(Debug, thiserror::Error)]
#[error("'{text}' is not {expected}")]
pub struct ValueError {
    text: String,
    expected: String,
}

impl Parameter {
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
}
