//! Finds the settings that bring one voice toward the kind of another, whatever each says.

mod description;
mod excerpt;
mod profile;
mod search;

use std::path::Path;

use self::excerpt::Excerpt;
use crate::analysis::check_outputs;
use crate::writer::Content;
use crate::{Error, Preset, check_distinct};

/// What [`match_voice`] found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct VoiceMatch {
    /// It is named after the other voice's file.
    pub preset: Preset,
    /// What it does in plain words, a line for each trait.
    pub description: String,
    /// Sentences on what was amiss in the recordings.
    pub warnings: Vec<String>,
}

/// Writes to `output` a preset that brings the voice in `own` toward that in `other`: in usual pitch, range of melody,
/// tract length, formants and quality. It listens to the half minute with the most voice, within the first three
/// minutes of each.
pub fn match_voice(own: &Path, other: &Path, output: &Path, progress: impl FnMut(f64)) -> Result<VoiceMatch, Error> {
    check_outputs(own, &[(Some(output), Content::Preset)])?;
    check_distinct(other, output)?;
    let found = between(Excerpt::read(own)?, other, progress)?;
    found.preset.save(output)?;
    Ok(found)
}

/// The same for one channel of `samples`, with nothing written.
pub fn match_heard_voice(samples: Vec<f32>, sample_rate: u32, other: &Path) -> Result<VoiceMatch, Error> {
    between(Excerpt::new(samples, sample_rate, Path::new("the voice that was heard"))?, other, |_| {})
}

fn between(own: Excerpt, path: &Path, progress: impl FnMut(f64)) -> Result<VoiceMatch, Error> {
    let other = Excerpt::read(path)?;
    let settings = search::settings(&own, &other, progress);
    let name = format!("Like {}", path.file_stem().unwrap_or_default().to_string_lossy());
    Ok(VoiceMatch {
        preset: Preset { name, settings, ..Preset::default() },
        description: description::of(&settings, &own.profile, &other.profile),
        warnings: [own.warnings, other.warnings].concat(),
    })
}
