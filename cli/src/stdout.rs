//! Standard output, which may be a full disk or a pipe whose reader has had enough.

use std::io::{self, ErrorKind, Write};
use std::path::Path;

use epiglot_offline::Error;

/// What errors call it.
pub const NAME: &str = "standard output";

pub fn is_named_by(path: &Path) -> bool {
    ["/dev/stdout", "/dev/fd/1", "/proc/self/fd/1"].map(Path::new).contains(&path)
}

pub fn print(text: impl AsRef<[u8]>) -> Result<(), Error> {
    match io::stdout().write_all(text.as_ref()) {
        Err(cause) if cause.kind() != ErrorKind::BrokenPipe => {
            Err(Error::Write { path: NAME.into(), source: cause.into() })
        }
        _ => Ok(()),
    }
}
