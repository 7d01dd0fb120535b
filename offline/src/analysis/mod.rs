//! What a recording holds: pitch and epochs from one pass through the engine, then spectra and a picture.
//!
//! Only the pitch and the epochs are kept. Whatever needs the samples reads the file again.

mod prediction;
mod spectra;

use std::path::{Path, PathBuf};

use epiglot_editing::progress::watching;
use epiglot_editing::sheet::Sheet;
use epiglot_editing::take::TakeListener;
use epiglot_engine::{Latency, Setup};
use spectra::Table;

use crate::notes::{self, Song};
use crate::reader::is_pipe;
use crate::writer::{Content, Outputs, has_extension};
use crate::{Error, Survey, tables};

/// How [`analyze`] listens, and the files that it writes: by default, none.
///
/// The spectral tables are CSV, with a row for each pitch mark.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct AnalyzeOptions {
    /// How far to look ahead. The default is [`Latency::Offline`].
    pub latency: Latency,
    /// The pitch: a PitchTier by that extension, or else CSV.
    pub f0: Option<PathBuf>,
    /// The glottal closures: a PointProcess by that extension, or else CSV.
    pub epochs: Option<PathBuf>,
    /// The first three formants, as CSV.
    pub formants: Option<PathBuf>,
    /// The notes or syllables, as the editor's Take page finds them: a MIDI file by the extension `.mid`, or else CSV.
    pub notes: Option<PathBuf>,
    /// Linear prediction coefficients.
    pub lpc: Option<PathBuf>,
    /// The cepstrum of the linear prediction.
    pub cepstrum: Option<PathBuf>,
    /// The change a second of the linear prediction's cepstrum.
    pub delta_cepstrum: Option<PathBuf>,
    /// The true envelope, in decibels.
    pub envelope: Option<PathBuf>,
    /// A PNG picture. It needs the feature `plot`.
    pub plot: Option<PathBuf>,
    /// The order of the prediction and the cepstra, held within 1 to 100.
    ///
    /// The default is the sample rate in kilohertz plus 2, at most 50.
    pub order: Option<usize>,
    /// Whether a file that is already there is replaced, whatever it holds. It is otherwise kept under another name,
    /// with a warning, unless it is an earlier result.
    pub overwrite: bool,
}

impl Default for AnalyzeOptions {
    fn default() -> Self {
        Self {
            latency: Latency::Offline,
            f0: None,
            epochs: None,
            formants: None,
            notes: None,
            lpc: None,
            cepstrum: None,
            delta_cepstrum: None,
            envelope: None,
            plot: None,
            order: None,
            overwrite: false,
        }
    }
}

/// Finds the pitch and the epochs of `input`, and writes the files that `options` names.
pub fn analyze(input: &Path, options: &AnalyzeOptions, mut progress: impl FnMut(f64)) -> Result<Survey, Error> {
    let spectra = [
        (&options.lpc, Table::Prediction),
        (&options.cepstrum, Table::Cepstrum),
        (&options.delta_cepstrum, Table::DeltaCepstrum),
        (&options.envelope, Table::Envelope),
    ];
    let mut files = vec![(options.plot.as_deref(), Content::Picture)];
    files.extend(spectra.map(|(path, _)| (path.as_deref(), Content::Table)));
    let passes = 1 + files.iter().filter(|(path, _)| path.is_some()).count();
    files.extend([(options.f0.as_deref(), Content::Pitch), (options.epochs.as_deref(), Content::Epochs)]);
    files.extend([(options.formants.as_deref(), Content::Table), (options.notes.as_deref(), Content::Notes)]);
    let mut outputs = Outputs::check(input, &files, options.overwrite)?;
    if passes > 1 && is_pipe(input) {
        return Err(Error::read(input, "spectra and plots read the recording twice, so they need a file, not a pipe"));
    }

    let mut listener = None;
    let listen = |setup: Setup, block: &[f32]| {
        if options.notes.is_some() {
            listener.get_or_insert_with(|| TakeListener::new(setup)).process(block);
        }
    };
    let mut survey = Survey::with(
        input,
        options.latency,
        options.formants.is_some(),
        listen,
        &mut watching(|share| progress(share / passes as f64)),
    )?;
    let seconds = survey.seconds();
    let wanted = spectra.into_iter().filter_map(|(path, table)| Some((path.as_ref()?, table)));
    for ((path, table), pass) in wanted.zip(1..) {
        let mut report = |share: f64| progress((f64::from(pass) + share) / passes as f64);
        table.write(&mut outputs, path, input, &survey, options.order, &mut report)?;
    }
    #[cfg(feature = "plot")]
    if let Some(path) = &options.plot {
        crate::plot::recording(&mut outputs, path, input, &survey)?;
    }
    if let Some(path) = &options.f0 {
        tables::write_pitch(&mut outputs, path, &survey.findings.pitch, seconds)?;
    }
    if let Some(path) = &options.epochs {
        tables::write_epochs(&mut outputs, path, &survey.findings.epochs, seconds)?;
    }
    if let Some(path) = &options.formants {
        tables::write_formants(&mut outputs, path, &survey.findings.formants)?;
    }
    if let Some(path) = &options.notes {
        let take = listener.map(TakeListener::finish).unwrap_or_default();
        let found = Sheet::of(&take, &Default::default(), &Default::default()).played_notes();
        let is_midi = has_extension(path, "mid") || has_extension(path, "midi");
        outputs.write(path, |file| {
            if is_midi { notes::write_midi(file, &found, Song::default()) } else { notes::write_table(file, &found) }
        })?;
    }
    survey.warnings.extend(outputs.warnings);
    Ok(survey)
}
