//! One recording's voice with another's prosody: align the two, then draw the donor's melody, timing and loudness as
//! curves over the input for the engine to follow.

#[path = "../../editing/src/jobs/align/labels.rs"]
mod anchors;
#[path = "../../editing/src/jobs/transplant/contours.rs"]
mod contours;
#[path = "../../editing/src/jobs/align/features.rs"]
mod features;
#[path = "../../editing/src/jobs/align/time_map.rs"]
mod time_map;
#[path = "../../editing/src/jobs/align/warping.rs"]
mod warping;

use std::path::{Path, PathBuf};

use epiglot_engine::{Curve, Curves, Point, Settings, Shape, Timebase};

pub(crate) use self::time_map::STRETCHES;
use self::time_map::TimeMap;
use crate::recording::Recording;
use crate::writer::{Guard, kept_warning};
use crate::{AudioWriter, Clipping, Error, check_distinct};

/// Both recordings are held in memory.
const MOST_MINUTES: usize = 10;
const JOB: &str = "a transplant";
/// Rough shares of the work, for the progress: analysing each recording, and rendering. The rest is aligning.
const ANALYSIS_SHARE: f64 = 0.2;
const RENDERING_SHARE: f64 = 0.4;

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

/// Moments that correspond.
struct Alignment {
    /// Seconds of the input and of the donor, in order.
    anchors: Vec<[f64; 2]>,
    same_words: bool,
}

/// Writes the voice of `input` with the prosody of `donor` to `output`, in the input's format and with its
/// metadata.
///
/// The output is as long as the donor if it takes the timing, and as long as the input otherwise.
pub fn transplant(
    input: &Path,
    donor: &Path,
    output: &Path,
    options: &TransplantOptions,
    mut progress: impl FnMut(f64),
) -> Result<TransplantReport, Error> {
    let label_files = options.labels.iter().flatten().map(PathBuf::as_path);
    [input, donor].into_iter().chain(label_files).try_for_each(|file| check_distinct(file, output))?;
    let guard = Guard::after(&[input, donor], output, options.overwrite, Some)?;
    [input, donor].into_iter().try_for_each(|path| Recording::check_length(path, MOST_MINUTES, JOB))?;
    let read = |path| Recording::read(path, MOST_MINUTES, JOB);
    let ((voice, voice_reader), (model, model_reader)) = (read(input)?, read(donor)?);
    let lengths = [voice.seconds(), model.seconds()];
    if options.timing && !(STRETCHES.start() * lengths[0]..=STRETCHES.end() * lengths[0]).contains(&lengths[1]) {
        let problem = format!(
            "it lasts {:.3} s and {} lasts {:.3} s; timing can be taken only from a donor {} to {} times as long, \
             but melody from any",
            lengths[1],
            input.display(),
            lengths[0],
            STRETCHES.start(),
            STRETCHES.end()
        );
        return Err(Error::read(donor, problem));
    }
    let labelled =
        options.labels.as_ref().map(|files| anchors::align(files, options.tier.as_deref(), lengths)).transpose()?;
    let mut writer = AudioWriter::create(output, voice.format)?.limited();

    let pitches = [
        voice.analyze(|share| progress(ANALYSIS_SHARE * share)).pitch,
        model.analyze(|share| progress(ANALYSIS_SHARE * (1.0 + share))).pitch,
    ];
    let alignment = labelled.unwrap_or_else(|| warping::align(features::of_pair([&voice, &model], &pitches)));
    let map = TimeMap::new(&alignment.anchors, lengths);
    let mut curves = Curves::default();
    if options.melody {
        curves.pitch = contours::melody(&pitches, &map, options.donor_range);
        curves.absolute_pitch = true;
    }
    if options.timing {
        curves.duration = curve(map.stretches());
    }
    if options.loudness {
        curves.power = contours::loudness(&voice, &model, &map);
    }
    let no_melody = options.melody && curves.pitch.is_empty();

    let mut settings = Settings::default();
    settings.gain = options.gain_db;
    let rendered = voice.render(&settings, curves, |share| progress(1.0 - RENDERING_SHARE * (1.0 - share)));
    let mut samples = rendered.samples;
    samples.resize(voice.frames_in(lengths[usize::from(options.timing)]) * voice.format.channels, 0.0);
    writer.write(&samples)?;

    let mut metadata = voice_reader.metadata().clone();
    if options.timing {
        metadata.move_markers(|frame| voice.frames_in(map.donor_seconds(frame as f64 / voice.rate())) as u64);
    }
    let mut warnings = voice_reader.warnings();
    if donor != input {
        warnings.extend(model_reader.warnings());
    }
    warnings.extend(writer.keep(metadata));
    let (clipping, kept) = writer.finish_sparing(&guard)?;
    warnings.extend(kept.map(|kept| kept_warning(output, &kept)));
    Ok(TransplantReport { different_words: !alignment.same_words, no_melody, clipping, warnings })
}

/// The duration curve that two label files give to recordings of these lengths.
#[cfg(fuzzing)]
pub fn stretches_by_labels(files: &[PathBuf; 2], tier: Option<&str>, seconds: [f64; 2]) -> Result<Curve, Error> {
    Ok(curve(TimeMap::new(&anchors::align(files, tier, seconds)?.anchors, seconds).stretches()))
}

/// Values against seconds of the input, which must be in order.
fn curve(values: impl Iterator<Item = (f64, f32)>) -> Curve {
    let points = values.map(|(time, value)| Point { time, value, shape: Shape::Straight });
    let finite = points.filter(|point| point.time.is_finite() && point.value.is_finite());
    Curve::new(finite.collect(), Timebase::Timeline).expect("the points are in order, and few within the length limit")
}
