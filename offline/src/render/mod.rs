//! One file through the engine: reader → renderer → writer.

mod limits;
mod needs;
mod options;
mod pipeline;
mod slot;
mod spool;
mod talkers;
mod voices;

use std::path::PathBuf;

use epiglot_editing::progress::{Progress, watching};

pub use self::needs::{lacks_scala, need_of_notes, uses_midi};
pub use self::options::RenderOptions;
use self::pipeline::Pipeline;
use crate::writer::Guard;
use crate::{AudioFormat, AudioReader, AudioWriter, Clipping, Error};

/// What deserves a warning after [`render`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RenderReport {
    /// The output would have gone beyond full scale, and was turned down there.
    pub clipping: Option<Clipping>,
    /// The new name of the file that was at the output.
    pub kept: Option<PathBuf>,
    /// Two channels, counted from 0, that were taken for one voice and seem to hold a talker each.
    pub two_talkers: Option<[usize; 2]>,
    /// The input's length, past which a curve has no effect.
    pub input_seconds: f64,
    /// The output's length, past which a note has no effect.
    pub output_seconds: f64,
    /// Sentences on what was amiss in the input, or did not reach the output.
    pub warnings: Vec<String>,
}

/// Sends the changed voice of `reader` to the writer that `create` makes, in memory that does not grow with its length.
///
/// The output is lined up with the input, and is round(length × duration) frames long where no curve changes the
/// duration. `create` is given the input's format, or its stereo form, and must keep that rate and those channels. The
/// output has the input's metadata, with each marker at the sound that it marked.
pub fn render(
    reader: AudioReader,
    create: impl FnOnce(AudioFormat) -> Result<AudioWriter, Error>,
    options: &RenderOptions,
    progress: impl FnMut(f64),
) -> Result<RenderReport, Error> {
    render_guarded(
        reader,
        create,
        options,
        options.spare_original.then(|| Guard::in_folder(false)),
        &mut watching(progress),
    )
}

/// [`render`], with a `guard` in place of [`RenderOptions::spare_original`], and a `progress` that can cancel it.
pub fn render_guarded(
    mut reader: AudioReader,
    create: impl FnOnce(AudioFormat) -> Result<AudioWriter, Error>,
    options: &RenderOptions,
    guard: Option<Guard>,
    progress: Progress,
) -> Result<RenderReport, Error> {
    let mut pipeline = Pipeline::new(&reader, options)?;
    let mut writer = create(pipeline.format)?.limited();
    limits::check(&reader, &writer, options)?;
    let mut warnings = Vec::new();
    if let Some(seconds) = options.length_seconds {
        warnings.extend(pipeline.fit(&mut reader, seconds)?);
    }
    let done = pipeline.run(&mut reader, &mut writer, progress)?;
    let notes = options.curves.note_edits.passages().iter().flat_map(|passage| passage.notes());
    let edited = notes.filter(|note| !note.edit.is_none()).count();
    if done.played_notes < edited {
        let (missed, input) = (edited - done.played_notes, reader.path().display());
        warnings.push(format!(
            "{missed} of the {edited} edited notes were not heard in {input}, so their edits were left out"
        ));
    }
    let warnings = [reader.warnings(), warnings, writer.keep(done.metadata)].concat();
    let (clipping, kept) = match guard {
        Some(guard) => writer.finish_sparing(&guard)?,
        None => (writer.finish()?, None),
    };
    let seconds = |frames: u64| frames as f64 / f64::from(reader.format().sample_rate);
    Ok(RenderReport {
        clipping,
        kept,
        two_talkers: done.two_talkers,
        input_seconds: seconds(done.input_frames),
        output_seconds: seconds(done.output_frames),
        warnings,
    })
}
