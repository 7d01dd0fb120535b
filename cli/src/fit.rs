//! `epiglot fit`: the arguments for fitting an intonation model, and the summary that it prints.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use epiglot_offline::{FitOptions, FitReport, ModelKind};

use crate::overwrite::OverwriteFlag;
use crate::progress::Progress;
use crate::{stderr, stdout};

const EXAMPLES: &str = "\
Examples:
  epiglot fit voice.wav voice.json --model fujisaki --plot fit.png
  epiglot fit voice.wav voice.json --model rfc --f0 stylised.PitchTier
  epiglot render voice.wav edited.wav --model voice.json";

/// Describes a recording's melody by an intonation model, which you can edit and render
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Fit {
    /// The recording
    #[arg(value_name = "IN")]
    input: PathBuf,
    /// The JSON file to write
    #[arg(value_name = "OUT")]
    output: PathBuf,
    /// The model to fit
    #[arg(long, value_name = "NAME", ignore_case = true)]
    model: ModelFlag,
    /// The model's contour: a .PitchTier, or a CSV file of time_s,f0_hz, where 0 is unvoiced
    #[arg(long, value_name = "FILE")]
    f0: Option<PathBuf>,
    /// A PNG picture of the model over the recording's pitch
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    overwrite: OverwriteFlag,
}

#[derive(Clone, Copy, ValueEnum)]
enum ModelFlag {
    /// Rises, falls and connections
    Rfc,
    /// Phrase and accent commands
    Fujisaki,
}

impl Fit {
    pub fn run(self) -> anyhow::Result<()> {
        let (kind, name) = match self.model {
            ModelFlag::Rfc => (ModelKind::Rfc, "Elements"),
            ModelFlag::Fujisaki => (ModelKind::Fujisaki, "Commands"),
        };
        let mut options = FitOptions::default();
        options.f0 = self.f0;
        options.plot = self.plot;
        options.overwrite = self.overwrite.is_given;
        let FitReport { parts, seconds, log_error, warnings, .. } =
            epiglot_offline::fit(&self.input, &self.output, kind, &options, Progress::new(1).file())?;
        warnings.iter().for_each(stderr::warn);
        let rate = parts as f64 / seconds;
        let summary =
            format!("{name}  {parts}, {rate:.1} a second\nError     {log_error:.3} RMS in natural-log pitch\n");
        if [Some(self.output), options.f0, options.plot].iter().flatten().any(|path| stdout::is_named_by(path)) {
            stderr::print(summary);
        } else {
            stdout::print(summary)?;
        }
        Ok(())
    }
}
