//! What the exit code says about a failure.

use std::io;

use epiglot_offline::Error;

const OTHER: u8 = 1;
/// The code for wrong arguments, which is the one that clap gives a bad flag.
const USAGE: u8 = 2;
const INPUT: u8 = 3;
const OUTPUT: u8 = 4;
const SOME_FILES: u8 = 5;
/// The code for an interruption, which is the one that a shell reports for Ctrl-C.
pub const INTERRUPTED: u8 = 130;

pub const HELP: &str = "\
Exit codes:
  0 done, 1 another failure, 2 wrong arguments, 3 an input cannot be used, 4 the output cannot be written,
  5 some files of a folder failed, 130 interrupted";

/// A failure that the command line finds by itself.
#[derive(Debug)]
pub enum Failure {
    /// Arguments that cannot be meant.
    Usage(String),
    /// Some files of a folder failed, and the rest were done.
    SomeFiles { failed: usize, total: usize },
}

impl std::fmt::Display for Failure {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Usage(message) => formatter.write_str(message),
            Self::SomeFiles { failed, total } => write!(formatter, "{failed} of {total} files failed"),
        }
    }
}

impl std::error::Error for Failure {}

/// Whether the output's reader has had enough, as `head` soon has.
pub fn is_closed_pipe(error: &anyhow::Error) -> bool {
    let Some(Error::Write { source, .. }) = error.downcast_ref() else { return false };
    source.downcast_ref().is_some_and(|cause: &io::Error| cause.kind() == io::ErrorKind::BrokenPipe)
}

pub fn code(error: &anyhow::Error) -> u8 {
    match (error.downcast_ref(), error.downcast_ref()) {
        (Some(Failure::Usage(_)), _) | (_, Some(Error::SameFile(_) | Error::OutputAmongTakes(_))) => USAGE,
        (Some(Failure::SomeFiles { .. }), _) => SOME_FILES,
        (_, Some(Error::Write { .. })) => OUTPUT,
        (_, Some(_)) => INPUT,
        (None, None) => OTHER,
    }
}
