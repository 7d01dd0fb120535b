//! The flag that every command with an output has.

use clap::Args;

#[derive(Args)]
pub struct OverwriteFlag {
    /// Replaces an existing file even if Epiglot did not write it; otherwise that is kept as NAME.kept, or refused
    #[arg(long = "overwrite")]
    pub is_given: bool,
}
