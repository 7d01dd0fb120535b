//! From a recording to a model's files.

use std::path::{Path, PathBuf};

use epiglot_editing::progress::watching;
use epiglot_engine::Latency;

use super::model::{Model, ModelKind};
use crate::writer::{Content, Outputs};
use crate::{Error, Survey, tables};

/// The files that [`fit`] writes beside the model: by default, none.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct FitOptions {
    /// The model's contour where the recording is voiced: a PitchTier by that extension, or else CSV.
    pub f0: Option<PathBuf>,
    /// A PNG picture of the model over the recording's pitch. It needs the feature `plot`.
    pub plot: Option<PathBuf>,
    /// Whether a file that is already there is replaced, whatever it holds. It is otherwise kept under another name,
    /// with a warning, unless it is an earlier result.
    pub overwrite: bool,
}

/// How well a model fits.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FitReport {
    /// How many elements or commands the model has.
    pub parts: usize,
    /// The recording's length.
    pub seconds: f64,
    /// The RMS error in natural-log pitch, over all voiced frames.
    pub log_error: f64,
    /// Sentences on what was amiss in the recording's file, and on files that were kept under another name.
    pub warnings: Vec<String>,
}

/// Fits a model to the melody of `input`, and writes it to `output` as JSON.
pub fn fit(
    input: &Path,
    output: &Path,
    kind: ModelKind,
    options: &FitOptions,
    progress: impl FnMut(f64),
) -> Result<FitReport, Error> {
    let files = [
        (Some(output), Content::Model),
        (options.f0.as_deref(), Content::Pitch),
        (options.plot.as_deref(), Content::Picture),
    ];
    let mut outputs = Outputs::check(input, &files, options.overwrite)?;
    let survey = Survey::of(input, Latency::Offline, false, &mut watching(progress))?;
    let (seconds, mut pitch) = (survey.seconds(), survey.findings.pitch);
    let model = Model::fit(kind, pitch.iter().map(|frame| (frame.seconds, frame.hertz)))
        .ok_or_else(|| Error::read(input, "it holds no voiced sound, so there is no melody to fit"))?;
    let curve = model.curve().map_err(|cause| Error::write(output, cause))?;
    outputs.write(output, |file| file.write_all(model.to_text().as_bytes()))?;
    #[cfg(feature = "plot")]
    if let Some(path) = &options.plot {
        let commands = match &model {
            Model::Rfc(_) => None,
            Model::Fujisaki(file) => {
                let phrases = file.phrases.iter().map(|one| (one.time_s..one.time_s, one.amplitude));
                Some(phrases.chain(file.accents.iter().map(|one| (one.start_s..one.end_s, one.amplitude))).collect())
            }
        };
        crate::plot::model(&mut outputs, path, &pitch, seconds, &curve, commands)?;
    }

    let (mut squares, mut voiced) = (0.0, 0.0);
    for frame in &mut pitch {
        if let Some((heard, modelled)) = frame.hertz.zip(curve.value_at(frame.seconds)) {
            squares += f64::from(modelled / heard).ln().powi(2);
            voiced += 1.0;
            frame.hertz = Some(modelled);
        }
    }
    if let Some(path) = &options.f0 {
        tables::write_pitch(&mut outputs, path, &pitch, seconds)?;
    }
    let warnings = [survey.warnings, outputs.warnings].concat();
    Ok(FitReport { parts: model.parts(), seconds, log_error: (squares / voiced).sqrt(), warnings })
}
