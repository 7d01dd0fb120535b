//! `epiglot learn`: measures a speaker, and prints the flags that describe them.

use std::path::PathBuf;

use clap::Args;
use epiglot_offline::internal::learn_speaker;

use crate::{stderr, stdout};

const EXAMPLES: &str = "\
Examples:
  epiglot learn me.wav
  epiglot render word.wav changed.wav --preset woman $(epiglot learn me.wav)";

/// Prints a speaker's usual pitch, tract length and tone, as flags for render
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Learn {
    /// A few sentences in the speaker's everyday voice
    input: PathBuf,
}

impl Learn {
    pub fn run(self) -> anyhow::Result<()> {
        let learnt = learn_speaker(&self.input)?;
        learnt.warnings.iter().for_each(stderr::warn);
        let flags = learnt.values.iter().map(|(parameter, value)| format!("--{}={value}", parameter.id));
        Ok(stdout::print(Vec::from_iter(flags).join(" ") + "\n")?)
    }
}
