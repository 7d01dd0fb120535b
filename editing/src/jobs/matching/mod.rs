//! Finds the settings that bring one voice toward the kind of another, whatever each says.

mod description;
mod excerpt;
mod line;
mod profile;
mod search;

use epiglot_engine::Settings;

pub use self::excerpt::Excerpt;
use crate::progress::{Cancelled, Progress};

/// What [`match_voice`] finds.
pub struct Match {
    /// The settings that bring the one voice toward the other. Pitch and tract are targets, which suit any day's voice.
    pub settings: Settings,
    /// What the settings do in plain words, a line for each trait.
    pub description: String,
}

/// Brings the voice in `own` toward that in `other`: in usual pitch, range of melody, tract length, formants and
/// quality.
pub fn match_voice(own: &Excerpt, other: &Excerpt, progress: Progress) -> Result<Match, Cancelled> {
    let settings = search::settings(own, other, progress)?;
    Ok(Match { settings, description: description::of(&settings, own, other) })
}
