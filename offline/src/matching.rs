//! The files of a match: two recordings in, and a preset out.

use std::path::Path;

use epiglot_editing::jobs::matching::{self as job, Excerpt};
use epiglot_editing::progress::{Progress, watching};

use crate::recording::read_start;
use crate::writer::{Content, Outputs, own::stamped_preset};
use crate::{AudioReader, Error, Preset, check_distinct};

/// Only this much of a file is read, so its voice must start within that.
const SEARCHED_SECONDS: usize = 180;

/// One of the two voices, with the sentences on what was amiss in its recording.
struct Voice {
    excerpt: Excerpt,
    warnings: Vec<String>,
}

/// What [`match_voice`] found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct VoiceMatch {
    /// The preset, which is named after the other voice's file.
    pub preset: Preset,
    /// What the preset does in plain words, a line for each trait.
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
    let progress = &mut watching(progress);
    let mut found = between(Voice::read(own, progress)?, other, progress)?;
    outputs.write(output, |file| file.write_all(stamped_preset(&found.preset.to_text()).as_bytes()))?;
    found.warnings.extend(outputs.warnings);
    Ok(found)
}

/// [`match_voice`] for one channel of `samples`, with nothing written.
pub fn match_heard_voice(samples: Vec<f32>, sample_rate: u32, other: &Path) -> Result<VoiceMatch, Error> {
    match_heard_voice_with_progress(samples, sample_rate, other, &mut |_| Ok(()))
}

/// [`match_heard_voice`], which `progress` can cancel.
pub fn match_heard_voice_with_progress(
    samples: Vec<f32>,
    sample_rate: u32,
    other: &Path,
    progress: Progress,
) -> Result<VoiceMatch, Error> {
    const NAME: &str = "the voice that was heard";
    let excerpt = Excerpt::of_channel(samples, sample_rate, &mut |_| progress(0.0))
        .map_err(|cause| Error::read(Path::new(NAME), cause))?;
    between(Voice { warnings: Vec::from_iter(excerpt.warning(NAME)), excerpt }, other, progress)
}

/// Matches the `own` voice to the one in the file at `path`.
fn between(own: Voice, path: &Path, progress: Progress) -> Result<VoiceMatch, Error> {
    let other = Voice::read(path, progress)?;
    let found = job::match_voice(&own.excerpt, &other.excerpt, progress).map_err(|cause| Error::read(path, cause))?;
    let name = format!("Like {}", path.file_stem().unwrap_or_default().to_string_lossy());
    Ok(VoiceMatch {
        preset: Preset { name, settings: found.settings, ..Preset::default() },
        description: found.description,
        warnings: [own.warnings, other.warnings].concat(),
    })
}

impl Voice {
    /// Reads a file's voice. That is short beside the search, so `progress` stays at 0 and only serves to cancel.
    fn read(path: &Path, progress: Progress) -> Result<Self, Error> {
        let mut reader = AudioReader::open(path)?;
        let frames = SEARCHED_SECONDS * reader.format().sample_rate as usize;
        let recording = read_start(path, &mut reader, frames)?;
        let excerpt = Excerpt::of(recording, &mut |_| progress(0.0)).map_err(|cause| Error::read(path, cause))?;
        let warnings = excerpt.warning(&path.display().to_string()).into_iter().chain(reader.warnings()).collect();
        Ok(Self { excerpt, warnings })
    }
}
