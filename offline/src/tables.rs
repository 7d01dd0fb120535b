//! Measurements of pitch, epochs and formants as CSV files or, by their extension, as Praat's text files.

use std::io::{self, Write};
use std::path::Path;

use epiglot_engine::{FormantFrame, PitchFrame, PitchMark};

use crate::Error;
use crate::writer::{Outputs, has_extension, own};

/// The shortest time domain that is written, as Praat refuses an empty one.
const LEAST_DOMAIN_SECONDS: f64 = 1e-6;

/// Writes the voiced frames as a PitchTier, or else `time_s,f0_hz` with 0 where it is unvoiced.
pub(crate) fn write_pitch(outputs: &mut Outputs, path: &Path, pitch: &[PitchFrame], seconds: f64) -> Result<(), Error> {
    outputs.write(path, |file| {
        if !has_extension(path, "PitchTier") {
            writeln!(file, "time_s,f0_hz")?;
            return pitch
                .iter()
                .try_for_each(|frame| writeln!(file, "{:.6},{:.2}", frame.seconds, frame.hertz.unwrap_or(0.0)));
        }
        let voiced = pitch.iter().filter_map(|frame| Some((frame.seconds, frame.hertz?)));
        praat_header(file, "PitchTier", seconds)?;
        writeln!(file, "points: size = {}", voiced.clone().count())?;
        voiced.zip(1..).try_for_each(|((seconds, hertz), number)| {
            writeln!(file, "points [{number}]:\n    number = {seconds:.6}\n    value = {hertz:.2}")
        })
    })
}

/// Writes a PointProcess, or else `time_s`.
pub(crate) fn write_epochs(
    outputs: &mut Outputs,
    path: &Path,
    epochs: &[PitchMark],
    seconds: f64,
) -> Result<(), Error> {
    outputs.write(path, |file| {
        if !has_extension(path, "PointProcess") {
            writeln!(file, "time_s")?;
            return epochs.iter().try_for_each(|mark| writeln!(file, "{:.6}", mark.seconds));
        }
        praat_header(file, "PointProcess", seconds)?;
        writeln!(file, "nt = {}\nt []:", epochs.len())?;
        epochs.iter().zip(1..).try_for_each(|(mark, number)| writeln!(file, "    t [{number}] = {:.6}", mark.seconds))
    })
}

/// Writes `time_s,f1_hz,f2_hz,f3_hz`, with 0 where it is unvoiced.
pub(crate) fn write_formants(outputs: &mut Outputs, path: &Path, formants: &[FormantFrame]) -> Result<(), Error> {
    outputs.write(path, |file| {
        writeln!(file, "time_s,f1_hz,f2_hz,f3_hz")?;
        formants.iter().try_for_each(|frame| {
            let [first, second, third] = frame.hertz.unwrap_or_default();
            writeln!(file, "{:.6},{first:.0},{second:.0},{third:.0}", frame.seconds)
        })
    })
}

fn praat_header(file: &mut dyn Write, class: &str, seconds: f64) -> io::Result<()> {
    let end = seconds.max(LEAST_DOMAIN_SECONDS);
    writeln!(file, "{}{end:.6}", own::praat_start(class))
}
