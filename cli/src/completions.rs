//! `epiglot completions`: prints a shell's script for completing commands and flags.

use clap::{Args, Command};
use clap_complete::Shell;

use crate::stdout;

const EXAMPLES: &str = "\
Examples:
  epiglot completions bash > ~/.local/share/bash-completion/completions/epiglot
  epiglot completions fish > ~/.config/fish/completions/epiglot.fish";

/// Prints a script that completes commands and flags in a shell
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Completions {
    /// The shell
    #[arg(ignore_case = true)]
    shell: Shell,
}

impl Completions {
    pub fn run(self, mut command: Command) -> anyhow::Result<()> {
        // The script goes through a buffer, because the generator panics on a closed pipe.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut command, "epiglot", &mut script);
        Ok(stdout::print(script)?)
    }
}
