//! `epiglot join`.

use std::path::{Path, PathBuf};

use clap::Args;
use epiglot_offline::Clipping;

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
        self.gain.warn(epiglot_offline::join(&self.output, &self.inputs, self.gain.db)?, &self.output);
        Ok(())
    }
}

/// Gain, for a command that takes no other parameter.
#[derive(Args)]
pub struct GainFlag {
    /// Decibels added to the output
    #[arg(long = "gain", value_name = "DB", default_value = "0", allow_negative_numbers = true, value_parser = decibels)]
    pub db: f32,
}

impl GainFlag {
    pub fn warn(&self, clipping: Option<Clipping>, output: &Path) {
        if let Some(Clipping { samples, excess_db, .. }) = clipping {
            let safe_gain = ((self.db - excess_db) * 10.0).floor() / 10.0;
            eprintln!("warning: {samples} samples of {} clipped; --gain {safe_gain} would avoid it", output.display());
        }
    }
}

fn decibels(text: &str) -> Result<f32, String> {
    text.parse().ok().filter(|db: &f32| db.abs() <= 24.0).ok_or_else(|| "it is not a number from -24 to 24".into())
}
