//! Recordings end to end. At each join the pitch and the power of the two sides are led to meet halfway, and the cut
//! is made near a pitch mark, where the waveforms agree best.

#[path = "../../editing/src/jobs/join/bend.rs"]
mod bend;
#[path = "join/conform.rs"]
mod conform;
#[path = "../../editing/src/jobs/join/edge.rs"]
mod edge;
#[path = "../../editing/src/jobs/join/splice.rs"]
mod splice;

use std::path::{Path, PathBuf};

use self::bend::bend;
use self::edge::{Edge, Side};
use crate::reader::is_pipe;
use crate::recording::Recording;
use crate::writer::Guard;
use crate::{AudioWriter, Clipping, Error, check_distinct, length};

/// One input at a time is held in memory.
const MOST_MINUTES: usize = 120;
const JOB: &str = "a join";
/// The end of the output stays unwritten, for the next join to change.
const HELD_SECONDS: f64 = 1.0;
/// About three periods: long enough not to click, and too short to hear as a fade.
const FADE_SECONDS: f64 = 0.02;
/// Each side moves by at most this much. A wider step is meant, or is a tracking error.
const MOST_SEMITONES: f32 = 4.0;
const MOST_GAIN_DB: f32 = 9.0;
/// A smaller step cannot be heard, and the samples are left alone.
const LEAST_SEMITONES: f32 = 0.05;
/// An edge below this level is a pause, and a step out of one is an onset.
const PAUSE_DB: f32 = -50.0;

/// What [`join`] does besides joining. The default is nothing.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct JoinOptions {
    /// Decibels added to the output.
    pub gain_db: f32,
    /// Whether a file that is already at the output is replaced, whatever it holds.
    pub overwrite: bool,
}

/// What deserves a warning after [`join`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct JoinReport {
    /// The output would have gone beyond full scale, and was turned down there.
    pub clipping: Option<Clipping>,
    /// The new name of the file that was at the output.
    pub kept: Option<PathBuf>,
    /// Sentences on what was amiss in the recordings, or did not reach the output.
    pub warnings: Vec<String>,
}

/// Writes `inputs` one after another to `output`.
///
/// The output has the highest rate, the most channels and the finest sample format among the inputs, and the metadata
/// of the first if that has this rate and these channels. A file that is already there is [kept](JoinReport::kept)
/// under another name, unless it is an earlier join's result.
pub fn join(
    inputs: &[PathBuf],
    output: &Path,
    options: &JoinOptions,
    mut progress: impl FnMut(f64),
) -> Result<JoinReport, Error> {
    inputs.iter().try_for_each(|input| check_distinct(input, output))?;
    let guard = Guard::before(inputs, output, options.overwrite)?;
    if let Some(pipe) = inputs.iter().find(|input| is_pipe(input)) {
        return Err(Error::read(pipe, "a join reads each recording twice, so it needs a file, not a pipe"));
    }
    let format = conform::common_format(inputs)?.ok_or_else(|| Error::write(output, "there is nothing to join"))?;
    inputs.iter().try_for_each(|input| Recording::check_length(input, MOST_MINUTES, JOB))?;
    let mut writer = AudioWriter::create(output, format)?.limited();
    writer.check_room(|room| length::add_up_to_more(inputs, room))?;
    let mut held = Recording::empty(&inputs[0], format)?;
    let gain = 10_f32.powf(options.gain_db / 20.0);
    let mut warnings = Vec::new();
    for (index, input) in inputs.iter().enumerate() {
        let (recording, reader) = Recording::read(input, MOST_MINUTES, JOB)?;
        if !inputs[..index].contains(input) {
            warnings.extend(reader.warnings());
        }
        // A time reference and a speaker layout are true only at their own rate and for their own channels.
        let own = recording.format;
        if index == 0 && (own.sample_rate, own.channels) == (format.sample_rate, format.channels) {
            warnings.extend(writer.keep(reader.metadata().clone()));
        } else if !reader.metadata().marker_frames().is_empty() {
            warnings.push(format!("the markers of {} are not carried into the join", input.display()));
        }
        let mut next = held.with(conform::samples(recording, format).map_err(|cause| Error::read(input, cause))?);
        next.samples.iter_mut().for_each(|sample| *sample *= gain);
        held = append(held, next);
        let settled = held.frames().saturating_sub(held.frames_in(HELD_SECONDS));
        writer.write(held.span(0, settled))?;
        held = held.with(held.span(settled, held.frames()).to_vec());
        progress((index + 1) as f64 / inputs.len() as f64);
    }
    edge::ramp(&mut held, Side::End, FADE_SECONDS, 0.0);
    writer.write(&held.samples)?;
    let (clipping, kept) = writer.finish_sparing(&guard)?;
    Ok(JoinReport { clipping, kept, warnings })
}

fn append(mut left: Recording, mut right: Recording) -> Recording {
    if left.samples.is_empty() {
        return right;
    }
    if right.samples.is_empty() {
        return left;
    }
    let mut voiced = Edge::voiced(&left, Side::End).zip(Edge::voiced(&right, Side::Start));
    if let Some((end, start)) = voiced {
        let half_step = (6.0 * (end.period_frames / start.period_frames).log2()).clamp(-MOST_SEMITONES, MOST_SEMITONES);
        if half_step.abs() > LEAST_SEMITONES {
            bend(&mut left, Side::End, half_step);
            bend(&mut right, Side::Start, -half_step);
            voiced = Edge::voiced(&left, Side::End).zip(Edge::voiced(&right, Side::Start)).or(voiced);
        }
    }
    let levels = [edge::level(&left, Side::End), edge::level(&right, Side::Start)];
    if levels.iter().all(|&level| level > PAUSE_DB) {
        let gain = 10_f32.powf((0.5 * (levels[1] - levels[0])).clamp(-MOST_GAIN_DB, MOST_GAIN_DB) / 20.0);
        edge::ramp(&mut left, Side::End, edge::SMOOTHING_SECONDS, gain);
        edge::ramp(&mut right, Side::Start, edge::SMOOTHING_SECONDS, gain.recip());
    }
    match voiced {
        Some((end, start)) => splice::near_marks(left, end, &right, start),
        None => splice::at_ends(left, &right),
    }
}
