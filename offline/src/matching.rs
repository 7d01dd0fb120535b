//! Finds the settings that bring one voice toward the kind of another, whatever each says.

#[path = "../../editing/src/jobs/matching/description.rs"]
mod description;
#[path = "../../editing/src/jobs/matching/excerpt.rs"]
mod excerpt;
#[path = "../../editing/src/jobs/matching/profile.rs"]
mod profile;
#[path = "../../editing/src/jobs/matching/search.rs"]
mod search;

use std::path::Path;

use self::excerpt::Excerpt;
use crate::writer::{Content, Outputs, own::stamped_preset};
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
///
/// A file that is already there is kept under another name, with a warning, unless it is an earlier match.
pub fn match_voice(own: &Path, other: &Path, output: &Path, progress: impl FnMut(f64)) -> Result<VoiceMatch, Error> {
    write_match(own, other, output, false, progress)
}

/// [`match_voice`], which may `overwrite` whatever is at `output`.
pub fn write_match(
    own: &Path,
    other: &Path,
    output: &Path,
    overwrite: bool,
    progress: impl FnMut(f64),
) -> Result<VoiceMatch, Error> {
    let mut outputs = Outputs::check(own, &[(Some(output), Content::Preset)], overwrite)?;
    check_distinct(other, output)?;
    let mut found = between(Excerpt::read(own)?, other, progress)?;
    outputs.write(output, |file| file.write_all(stamped_preset(&found.preset.to_text()).as_bytes()))?;
    found.warnings.extend(outputs.warnings);
    Ok(found)
}

/// [`match_voice`] for one channel of `samples`, with nothing written.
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
