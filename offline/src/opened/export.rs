//! Writes an edited recording, as `epiglot render` does with its saved edits.

use std::path::Path;

use epiglot_editing::deck::Sound;
use epiglot_editing::progress::Progress;

use crate::render::{lacks_scala, render_guarded, uses_midi};
use crate::writer::Guard;
use crate::{AudioReader, AudioWriter, Error, RenderOptions, check_distinct};

/// Renders the recording at `input` with this `sound`, and gives sentences on all that the user should know of the
/// result. A file at `output` that Epiglot did not write is kept under another name.
pub fn export(input: &Path, output: &Path, sound: &Sound, progress: Progress) -> Result<Vec<String>, Error> {
    let (settings, curves) = (sound.settings, sound.curves.clone());
    if uses_midi(&settings) {
        return Err(Error::write(output, "the tuning waits for MIDI notes, and a recording has none; tune to a scale"));
    }
    if lacks_scala(&settings, &curves) {
        return Err(Error::write(output, "the tuning waits for a Scala scale; load one, or tune to a scale"));
    }
    check_distinct(input, output)?;
    let options = RenderOptions { settings, curves, stereo: sound.is_spread, ..RenderOptions::default() };
    let guard = Guard::after(&[input], output, false, |seconds| options.result_seconds(seconds));
    let guard = guard.map_err(|error| match error {
        Error::OutputAmongTakes(_) => Error::write(output, "it looks like another take; choose another name"),
        other => other,
    })?;
    let create = |format| AudioWriter::create(output, format);
    let report = render_guarded(AudioReader::open(input)?, create, &options, Some(guard), progress)?;

    let kept = report.kept.map(|kept| format!("The file that had this name is kept as {}", kept.display()));
    let limited = report.clipping.map(|clipping| {
        format!("Its peaks were limited by up to {:.1} dB. Lower Gain by as much to avoid that", clipping.excess_db)
    });
    let talkers = report.two_talkers.map(|_| {
        "Two channels seem to hold different talkers, and were changed as one. epiglot render has --split-channels"
            .to_owned()
    });
    Ok(report.warnings.into_iter().chain(kept).chain(limited).chain(talkers).collect())
}
