//! Standard output, which may be a full disk or a pipe whose reader has had enough.

use std::io::{self, ErrorKind, Write};
use std::path::Path;

use epiglot_offline::Error;

/// What an error calls standard output.
pub const NAME: &str = "standard output";

/// Whether `path` is one of the system's names for standard output.
pub fn is_named_by(path: &Path) -> bool {
    ["/dev/stdout", "/dev/fd/1", "/proc/self/fd/1"].map(Path::new).contains(&path)
}

/// Writes `text`. A closed pipe is no error.
pub fn print(text: impl AsRef<[u8]>) -> Result<(), Error> {
    match io::stdout().write_all(text.as_ref()) {
        Err(cause) if cause.kind() != ErrorKind::BrokenPipe => {
            Err(Error::Write { path: NAME.into(), source: cause.into() })
        }
        _ => Ok(()),
    }
}
