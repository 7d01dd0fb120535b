//! `epiglot join`: the arguments and warnings for joining recordings end to end.

use std::path::PathBuf;

use clap::Args;
use epiglot_offline::JoinOptions;

use crate::gain::GainFlag;
use crate::overwrite::OverwriteFlag;
use crate::progress::Progress;
use crate::stderr;

const EXAMPLES: &str = "\
Examples:
  epiglot join sentence.wav start.wav middle.wav end.wav
  epiglot join chapter.flac takes/*.wav --gain -1";

/// Joins recordings end to end, smoothing pitch and power across each join
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Join {
    /// The file to write, with the highest rate, most channels and finest sample format among the recordings
    #[arg(value_name = "OUT")]
    output: PathBuf,
    /// The recordings, in order, each up to 2 hours
    #[arg(value_name = "IN", required = true)]
    inputs: Vec<PathBuf>,
    #[command(flatten)]
    gain: GainFlag,
    #[command(flatten)]
    overwrite: OverwriteFlag,
}

impl Join {
    pub fn run(self) -> anyhow::Result<()> {
        let mut options = JoinOptions::default();
        options.gain_db = self.gain.db;
        options.overwrite = self.overwrite.is_given;
        let report = epiglot_offline::join(&self.inputs, &self.output, &options, Progress::new(1).file())?;
        report.warnings.iter().for_each(stderr::warn);
        if let Some(kept) = report.kept {
            let (output, kept) = (self.output.display(), kept.display());
            stderr::warn(format!("the first name, {output}, is the file to write; what it held is kept as {kept}"));
        }
        self.gain.warn(report.clipping, &self.output);
        Ok(())
    }
}
