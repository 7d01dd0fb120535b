//! From a recording to a model's files.

use std::path::{Path, PathBuf};

use epiglot_engine::Latency;
use serde::{Deserialize, Serialize};

use super::model::Model;
use crate::analysis::check_outputs;
use crate::{Error, Survey, tables};

/// A way to describe a melody.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum ModelKind {
    /// Rises, falls and connections.
    Rfc,
    /// Phrase and accent commands.
    Fujisaki,
}

/// The files that [`fit`] writes.
#[derive(Clone, Debug, Default)]
pub struct FitOutputs {
    /// The model, as JSON.
    pub model: PathBuf,
    /// Its contour where the recording is voiced: a PitchTier by that extension, or else CSV.
    pub f0: Option<PathBuf>,
    /// A PNG picture of the model over the recording's pitch. It needs the feature `plot`.
    pub plot: Option<PathBuf>,
}

/// How well a model fits.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct FitSummary {
    /// Elements or commands.
    pub parts: usize,
    /// The recording's length.
    pub seconds: f64,
    /// The RMS error in natural-log pitch, over all voiced frames.
    pub log_error: f64,
}

/// Fits a model to the melody of `input`, and writes it. It tells `progress` the share of `input` that is read.
pub fn fit(
    input: &Path,
    kind: ModelKind,
    outputs: &FitOutputs,
    progress: &mut dyn FnMut(f64),
) -> Result<FitSummary, Error> {
    let files = [(Some(&outputs.model), "json"), (outputs.f0.as_ref(), "PitchTier"), (outputs.plot.as_ref(), "png")];
    check_outputs(input, &files)?;
    let survey = Survey::of(input, Latency::Offline, progress)?;
    let (seconds, mut pitch) = (survey.seconds(), survey.findings.pitch);
    let model = Model::fit(kind, pitch.iter().map(|frame| (frame.seconds, frame.hertz)))
        .ok_or_else(|| Error::read(input, "it holds no voiced sound, so there is no melody to fit"))?;
    let curve = model.curve().map_err(|cause| Error::write(&outputs.model, cause))?;
    model.write(&outputs.model)?;
    #[cfg(feature = "plot")]
    if let Some(path) = &outputs.plot {
        let commands = match &model {
            Model::Rfc(_) => None,
            Model::Fujisaki(file) => {
                let phrases = file.phrases.iter().map(|one| (one.time_s..one.time_s, one.amplitude));
                Some(phrases.chain(file.accents.iter().map(|one| (one.start_s..one.end_s, one.amplitude))).collect())
            }
        };
        crate::plot::model(path, &pitch, seconds, &curve, commands)?;
    }

    let (mut squares, mut voiced) = (0.0, 0.0);
    for frame in &mut pitch {
        if let Some((heard, modelled)) = frame.hertz.zip(curve.value_at(frame.seconds)) {
            (squares, voiced) = (squares + f64::from(modelled / heard).ln().powi(2), voiced + 1.0);
            frame.hertz = Some(modelled);
        }
    }
    if let Some(path) = &outputs.f0 {
        tables::write_pitch(path, &pitch, seconds)?;
    }
    Ok(FitSummary { parts: model.parts(), seconds, log_error: (squares / voiced).sqrt() })
}
