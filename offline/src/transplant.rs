//! The files of a transplant: two recordings and their labels in, and one recording out.

use std::path::{Path, PathBuf};

use epiglot_editing::jobs::align::{self, Alignment, STRETCH_RATIOS};
use epiglot_editing::jobs::transplant::{self as job, Parts};
use epiglot_editing::progress::watching;

use crate::recording::Limit;
use crate::text::LineError;
use crate::writer::{Guard, kept_warning};
use crate::{AudioWriter, Clipping, Error, check_distinct, labels};

/// The longest input or donor. Both are held in memory.
const LIMIT: Limit = Limit { minutes: 10, job: "a transplant" };

/// What [`transplant`] takes from the donor. The default is melody and timing, aligned by their sound.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TransplantOptions {
    /// Whether to take the melody.
    pub melody: bool,
    /// Whether to take the timing.
    pub timing: bool,
    /// Whether to take the rise and fall of loudness.
    pub loudness: bool,
    /// Whether the melody stays at the donor's pitch, instead of moving into the input's range.
    pub donor_range: bool,
    /// How far each part goes toward the donor's, from 0 for no change to 100 for all the way, which is the default.
    pub tightness_percent: f32,
    /// The label files of the input and of the donor.
    pub labels: Option<[PathBuf; 2]>,
    /// The TextGrid tier to align by, instead of the one with the most labels in common.
    pub tier: Option<String>,
    /// Decibels added to the output.
    pub gain_db: f32,
    /// Whether a file that is already there is replaced, whatever it holds. It is otherwise kept under another name,
    /// with a warning, unless it is an earlier result.
    pub overwrite: bool,
}

impl Default for TransplantOptions {
    fn default() -> Self {
        Self {
            melody: true,
            timing: true,
            loudness: false,
            donor_range: false,
            tightness_percent: 100.0,
            labels: None,
            tier: None,
            gain_db: 0.0,
            overwrite: false,
        }
    }
}

/// What deserves a warning after [`transplant`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TransplantReport {
    /// The recordings seem not to say the same.
    pub different_words: bool,
    /// The melody was asked for, and one of the recordings has no pitch.
    pub no_melody: bool,
    /// The output would have gone beyond full scale, and was turned down there.
    pub clipping: Option<Clipping>,
    /// Sentences on what was amiss in the recordings, or did not reach the output.
    pub warnings: Vec<String>,
}

/// Writes the voice of `input` with the prosody of `donor` to `output`, in the input's format and with its
/// metadata.
///
/// The output is as long as the donor if it takes the timing at full tightness, and as long as the input if it
/// takes none.
pub fn transplant(
    input: &Path,
    donor: &Path,
    output: &Path,
    options: &TransplantOptions,
    progress: impl FnMut(f64),
) -> Result<TransplantReport, Error> {
    let label_files = options.labels.iter().flatten().map(PathBuf::as_path);
    [input, donor].into_iter().chain(label_files).try_for_each(|file| check_distinct(file, output))?;
    let guard = Guard::after(&[input, donor], output, options.overwrite, Some)?;
    [input, donor].into_iter().try_for_each(|path| LIMIT.check(path))?;
    let ((voice, voice_reader), (donor_voice, donor_reader)) = (LIMIT.read(input)?, LIMIT.read(donor)?);
    let lengths @ [input_seconds, donor_seconds] = [voice.seconds(), donor_voice.seconds()];
    if options.timing && !job::can_take_timing(&voice, &donor_voice) {
        let problem = format!(
            "it lasts {:.3} s and {} lasts {:.3} s; timing can be taken only from a donor {} to {} times as long, \
             but melody from any",
            donor_seconds,
            input.display(),
            input_seconds,
            STRETCH_RATIOS.start(),
            STRETCH_RATIOS.end()
        );
        return Err(Error::read(donor, problem));
    }
    let labelled =
        options.labels.as_ref().map(|files| align_by_labels(files, options.tier.as_deref(), lengths)).transpose()?;
    let mut writer = AudioWriter::create(output, voice_reader.format())?.limited();

    let TransplantOptions { melody, timing, loudness, donor_range, gain_db, .. } = *options;
    let tightness = if options.tightness_percent < 100.0 { options.tightness_percent.max(0.0) / 100.0 } else { 1.0 };
    let parts = Parts { melody, timing, loudness, donor_range, tightness };
    let done = job::transplant([&voice, &donor_voice], labelled, parts, gain_db, &mut watching(progress))
        .map_err(|cause| Error::read(input, cause))?;
    writer.write(&done.recording.samples)?;

    let mut metadata = voice_reader.metadata().clone();
    if options.timing {
        let rate = f64::from(voice.sample_rate());
        metadata.move_markers(|frame| voice.frames_in(done.map.donor_seconds(frame as f64 / rate)) as u64);
    }
    let mut warnings = voice_reader.warnings();
    if donor != input {
        warnings.extend(donor_reader.warnings());
    }
    warnings.extend(writer.keep(metadata));
    let (clipping, kept) = writer.finish_sparing(&guard)?;
    warnings.extend(kept.map(|kept| kept_warning(output, &kept)));
    Ok(TransplantReport { different_words: !done.same_words, no_melody: done.no_melody, clipping, warnings })
}

/// Aligns recordings of these `lengths`, in seconds, by their label files.
fn align_by_labels(files: &[PathBuf; 2], tier: Option<&str>, lengths: [f64; 2]) -> Result<Alignment, Error> {
    let (own, donor) = (labels::read(&files[0], tier)?, labels::read(&files[1], tier)?);
    align::by_labels([&own, &donor], lengths)
        .map_err(|overhang| Error::read(&files[overhang.side], LineError::new(overhang.line, overhang.to_string())))
}

/// The duration curve that two label files give to recordings of these lengths.
#[cfg(fuzzing)]
pub fn stretches_by_labels(
    files: &[PathBuf; 2],
    tier: Option<&str>,
    seconds: [f64; 2],
) -> Result<epiglot_engine::Curve, Error> {
    Ok(job::timing(&align::TimeMap::new(&align_by_labels(files, tier, seconds)?.anchors, seconds)))
}
