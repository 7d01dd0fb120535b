//! The files of a join: recordings in, one at a time, and one recording out in a format that suits them all.

use std::path::{Path, PathBuf};

use epiglot_editing::jobs::join::Joiner;
use epiglot_engine::Latency;

use crate::reader::is_pipe;
use crate::recording::Limit;
use crate::writer::Guard;
use crate::{AudioFormat, AudioReader, AudioWriter, Clipping, Error, SampleFormat, check_distinct, length};

/// The longest input. One at a time is held in memory.
const LIMIT: Limit = Limit { minutes: 120, job: "a join" };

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
    let format = common_format(inputs)?.ok_or_else(|| Error::write(output, "there is nothing to join"))?;
    inputs.iter().try_for_each(|input| LIMIT.check(input))?;
    let mut writer = AudioWriter::create(output, format)?.limited();
    writer.check_room(|room| length::add_up_to_more(inputs, room))?;
    let mut joiner = Joiner::new(format.sample_rate, format.channels, options.gain_db)
        .map_err(|cause| Error::read(&inputs[0], cause))?;
    let mut warnings = Vec::new();
    for (index, input) in inputs.iter().enumerate() {
        let (recording, reader) = LIMIT.read(input)?;
        if !inputs[..index].contains(input) {
            warnings.extend(reader.warnings());
        }
        // A time reference and a speaker layout are true only at their own rate and for their own channels.
        let own = reader.format();
        if index == 0 && (own.sample_rate, own.channels) == (format.sample_rate, format.channels) {
            warnings.extend(writer.keep(reader.metadata().clone()));
        } else if !reader.metadata().marker_frames().is_empty() {
            warnings.push(format!("the markers of {} are not carried into the join", input.display()));
        }
        writer.write(&joiner.push(recording, &mut |_| Ok(())).map_err(|cause| Error::read(input, cause))?)?;
        progress((index + 1) as f64 / inputs.len() as f64);
    }
    writer.write(&joiner.finish())?;
    let (clipping, kept) = writer.finish_sparing(&guard)?;
    Ok(JoinReport { clipping, kept, warnings })
}

/// The format in which none of the inputs loses anything. `None` without inputs.
fn common_format(inputs: &[PathBuf]) -> Result<Option<AudioFormat>, Error> {
    let format_of = |path: &PathBuf| {
        let format = AudioReader::open(path)?.format();
        format.setup(path, Latency::Offline).map(|_| format)
    };
    let formats = inputs.iter().map(format_of).collect::<Result<Vec<_>, Error>>()?;
    let fineness = |format: &SampleFormat| (format.bits(), *format == SampleFormat::Float32);
    let common = formats.iter().copied().reduce(|one, other| AudioFormat {
        sample_rate: one.sample_rate.max(other.sample_rate),
        channels: one.channels.max(other.channels),
        sample_format: std::cmp::max_by_key(one.sample_format, other.sample_format, fineness),
    });
    let channels = common.map_or(1, |format| format.channels);
    match inputs.iter().zip(&formats).find(|(_, format)| ![1, channels].contains(&format.channels)) {
        Some((path, format)) => Err(Error::read(
            path,
            format!("it has {} channels and another input has {channels}; only mono is spread", format.channels),
        )),
        None => Ok(common),
    }
}
