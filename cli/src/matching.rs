//! `epiglot match`: the arguments and report for making a preset from two voices.

use std::path::PathBuf;

use clap::Args;
use epiglot_offline::internal::write_match;

use crate::overwrite::OverwriteFlag;
use crate::progress::Progress;
use crate::{stderr, stdout};

const EXAMPLES: &str = "\
Examples:
  epiglot match me.wav them.wav them.toml
  epiglot render speech.wav changed.wav --preset them.toml";

/// Writes a preset that brings your voice toward the kind of another; the two need not say the same words
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Match {
    /// A few sentences in the voice that will be changed
    me: PathBuf,
    /// A few sentences in the voice to come near
    them: PathBuf,
    /// The preset to write, a .toml file
    #[arg(value_name = "OUT")]
    output: PathBuf,
    #[command(flatten)]
    overwrite: OverwriteFlag,
}

impl Match {
    pub fn run(self) -> anyhow::Result<()> {
        let found = write_match(&self.me, &self.them, &self.output, self.overwrite.is_given, Progress::new(1).file())?;
        found.warnings.iter().for_each(stderr::warn);
        if stdout::is_named_by(&self.output) {
            stderr::print(found.description);
        } else {
            stdout::print(found.description)?;
        }
        Ok(())
    }
}
