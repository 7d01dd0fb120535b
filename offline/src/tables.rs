//! Findings as CSV files.

use std::path::Path;

use epiglot_engine::Findings;

use crate::Error;
use crate::writer::write_whole;

/// Writes `time_s,f0_hz`, with 0 where it is unvoiced.
pub fn write_pitch(path: &Path, findings: &Findings) -> Result<(), Error> {
    write_whole(path, |file| {
        writeln!(file, "time_s,f0_hz")?;
        findings
            .pitch
            .iter()
            .try_for_each(|frame| writeln!(file, "{:.6},{:.2}", frame.seconds, frame.hertz.unwrap_or(0.0)))
    })
}

/// Writes `time_s`.
pub fn write_epochs(path: &Path, findings: &Findings) -> Result<(), Error> {
    write_whole(path, |file| {
        writeln!(file, "time_s")?;
        findings.epochs.iter().try_for_each(|mark| writeln!(file, "{:.6}", mark.seconds))
    })
}
