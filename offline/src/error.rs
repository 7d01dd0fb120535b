//! What can go wrong with a file, always naming the file.

use std::path::{Path, PathBuf};

use epiglot_editing::jobs::align::STRETCH_RATIOS;

pub(crate) type Cause = Box<dyn std::error::Error + Send + Sync>;

/// A job on files that could not be done. An existing output file is left as it was.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The file is missing, unreadable, or not of a kind that Epiglot takes.
    #[error("cannot read {}", path.display())]
    Read {
        /// The input file.
        path: PathBuf,
        /// Why the file cannot be read.
        source: Cause,
    },
    /// The file could not be made or filled.
    #[error("cannot write {}", path.display())]
    Write {
        /// The output file.
        path: PathBuf,
        /// Why the file cannot be written.
        source: Cause,
    },
    /// The output would replace the input.
    #[error("{} is the input file; choose another name for the output", .0.display())]
    SameFile(PathBuf),
    /// The output is an existing recording, and is numbered like the input that is named next to it.
    #[error(
        "{} looks like one of the recordings, but it stands where the file to write is named; \
         add a new name for that, or --overwrite",
        .0.display()
    )]
    OutputAmongTakes(PathBuf),
    /// Follow is Right, and the recording is mono.
    #[error("{} is mono; following the right channel needs the voice on the left and a guide on the right", .0.display())]
    NoGuide(PathBuf),
    /// The length that was asked for is beyond the range of Duration.
    #[error(
        "{} lasts {seconds:.3} s and cannot be fitted to {wanted_seconds} s; it can be made {} to {} times as long",
        path.display(), STRETCH_RATIOS.start(), STRETCH_RATIOS.end()
    )]
    Length {
        /// The input file.
        path: PathBuf,
        /// The input's length.
        seconds: f64,
        /// The length that was asked for.
        wanted_seconds: f64,
    },
}

impl Error {
    pub(crate) fn read(path: &Path, cause: impl Into<Cause>) -> Self {
        Self::Read { path: path.to_owned(), source: cause.into() }
    }

    pub(crate) fn write(path: &Path, cause: impl Into<Cause>) -> Self {
        Self::Write { path: path.to_owned(), source: cause.into() }
    }
}
