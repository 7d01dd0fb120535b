//! `epiglot join`.

use std::path::{Path, PathBuf};

use anyhow::bail;
use clap::Args;
use epiglot_offline::JoinOptions;

use crate::exit::Failure;
use crate::gain::GainFlag;
use crate::progress::Progress;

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
}

impl Join {
    pub fn run(self) -> anyhow::Result<()> {
        // `epiglot join take*.wav` would write over the first take.
        if self.output.exists() && self.output != self.inputs[0] && series(&self.output) == series(&self.inputs[0]) {
            let name = self.output.display();
            bail!(Failure::Usage(format!(
                "{name} looks like one of the recordings, but the first name is the file to write; \
                 put a new name before it, or remove it"
            )));
        }
        let mut options = JoinOptions::default();
        options.gain_db = self.gain.db;
        let report = epiglot_offline::join(&self.inputs, &self.output, &options, Progress::new(1).file())?;
        self.gain.warn(report.clipping, &self.output);
        Ok(())
    }
}

/// What the names of numbered takes have in common.
fn series(path: &Path) -> String {
    path.to_string_lossy().replace(|character: char| character.is_ascii_digit(), "")
}
