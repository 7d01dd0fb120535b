//! What a recording holds: pitch and epochs from one pass through the engine, then spectra and a picture.
//!
//! Only the pitch and the epochs are kept. Whatever needs the samples reads the file again.

mod envelope;
mod excerpts;
mod outputs;
mod prediction;
mod spectra;
mod survey;

use std::path::{Path, PathBuf};

use epiglot_engine::Latency;
#[cfg(feature = "plot")]
pub(crate) use excerpts::Excerpts;
pub(crate) use outputs::check_outputs;
use spectra::Table;
pub use survey::{Survey, analyze};

use crate::{Error, tables};

/// The files that [`write_analysis`] writes. The spectral tables are CSV, with a row for each pitch mark.
#[derive(Clone, Debug, Default)]
pub struct AnalysisOutputs {
    /// The pitch: a PitchTier by that extension, or else CSV.
    pub f0: Option<PathBuf>,
    /// The glottal closures: a PointProcess by that extension, or else CSV.
    pub epochs: Option<PathBuf>,
    /// Linear prediction coefficients.
    pub lpc: Option<PathBuf>,
    /// The cepstrum of the linear prediction.
    pub cepstrum: Option<PathBuf>,
    /// That cepstrum's change a second.
    pub delta_cepstrum: Option<PathBuf>,
    /// The true envelope, in decibels.
    pub envelope: Option<PathBuf>,
    /// A PNG picture. It needs the feature `plot`.
    pub plot: Option<PathBuf>,
    /// The order of the prediction and the cepstra. The default is 2 more than the sample rate in kilohertz.
    pub order: Option<u8>,
}

/// Analyses `input`, looking ahead as `latency` does, and writes `outputs`. It tells `progress` the share done.
pub fn write_analysis(
    input: &Path,
    latency: Latency,
    outputs: &AnalysisOutputs,
    progress: &mut dyn FnMut(f64),
) -> Result<Survey, Error> {
    let spectra = [
        (&outputs.lpc, Table::Prediction),
        (&outputs.cepstrum, Table::Cepstrum),
        (&outputs.delta_cepstrum, Table::DeltaCepstrum),
        (&outputs.envelope, Table::Envelope),
    ];
    let mut files = vec![(outputs.plot.as_ref(), "png")];
    files.extend(spectra.map(|(path, _)| (path.as_ref(), "csv")));
    let passes = 1 + files.iter().filter(|(path, _)| path.is_some()).count();
    files.extend([(outputs.f0.as_ref(), "PitchTier"), (outputs.epochs.as_ref(), "PointProcess")]);
    check_outputs(input, &files)?;
    if passes > 1 && input.metadata().is_ok_and(|file| !file.is_file() && !file.is_dir()) {
        return Err(Error::read(input, "spectra and plots read the recording twice, so they need a file, not a pipe"));
    }

    let survey = Survey::of(input, latency, &mut |share| progress(share / passes as f64))?;
    let seconds = survey.seconds();
    let wanted = spectra.into_iter().filter_map(|(path, table)| Some((path.as_ref()?, table)));
    for ((path, table), pass) in wanted.zip(1..) {
        let mut report = |share: f64| progress((f64::from(pass) + share) / passes as f64);
        table.write(path, input, &survey, outputs.order, &mut report)?;
    }
    #[cfg(feature = "plot")]
    if let Some(path) = &outputs.plot {
        crate::plot::recording(path, input, &survey)?;
    }
    if let Some(path) = &outputs.f0 {
        tables::write_pitch(path, &survey.findings.pitch, seconds)?;
    }
    if let Some(path) = &outputs.epochs {
        tables::write_epochs(path, &survey.findings.epochs, seconds)?;
    }
    Ok(survey)
}
