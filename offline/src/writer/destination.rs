//! Where an output's bytes wait until they are complete, and where they go then.
//!
//! A file is replaced by renaming. A pipe or a device is written into, as renaming would remove it.

use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind, Read, Seek, Write};
use std::path::Path;

use tempfile::NamedTempFile;

use super::streams::{descriptor, is_stream};
use super::temporary::{put_in_place, temporary_beside};
use crate::{Error, text};

/// How much of a file is read to tell whether it is text: far more than any header of text before a recording's
/// samples.
const SNIFF_BYTES: u64 = 1 << 16;
const PNG_SIGNATURE: &[u8] = b"\x89PNG";

pub(super) enum Destination {
    /// A temporary file beside the output's place.
    File(NamedTempFile),
    /// A nameless file, and the stream that it is copied to. A header states the length, so a stream gets its bytes
    /// only once they are all there.
    Stream(File, Box<dyn Write + Send>),
}

impl Destination {
    /// Prepares an output to `path`. For a named pipe, this waits for its reader.
    pub fn open(path: &Path) -> io::Result<Self> {
        if !is_stream(path) {
            return temporary_beside(path).map(Self::File);
        }
        let stream: Box<dyn Write + Send> = match descriptor(path) {
            // Standard output and error are not opened again: a socket does not allow it, and a file would lose its
            // place.
            Some(1) => Box::new(UntilClosed(io::stdout())),
            Some(2) => Box::new(UntilClosed(io::stderr())),
            // Opening a descriptor again could give the right to write to an input.
            Some(number) if fs::symlink_metadata(format!("/dev/fd/{number}"))?.permissions().readonly() => {
                return Err(io::Error::other("it is not open for writing"));
            }
            number => Box::new(UntilClosed(File::options().write(true).append(number.is_some()).open(path)?)),
        };
        Ok(Self::Stream(tempfile::tempfile()?, stream))
    }

    /// A destination that holds all that `write` gives, ready to be delivered.
    pub fn filled(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<Self> {
        let destination = Self::open(path)?;
        let mut file = BufWriter::new(destination.file());
        write(&mut file)?;
        file.into_inner().map_err(io::IntoInnerError::into_error)?;
        Ok(destination)
    }

    /// The file to fill.
    pub fn file(&self) -> &File {
        match self {
            Self::File(temporary) => temporary.as_file(),
            Self::Stream(file, _) => file,
        }
    }

    /// Puts the complete file in its place, or sends it down the stream.
    pub fn deliver(self, path: &Path) -> io::Result<()> {
        match self {
            Self::File(temporary) => put_in_place(temporary, path),
            Self::Stream(mut file, mut stream) => {
                file.rewind()?;
                io::copy(&mut file, &mut stream)?;
                stream.flush()
            }
        }
    }
}

/// A stream that drops its bytes once its reader has closed it. A closed pipe is no failure, as the job's other outputs
/// are still wanted.
struct UntilClosed<W>(W);

impl<W: Write> Write for UntilClosed<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes).or_else(|cause| unless_closed(cause).map(|()| bytes.len()))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush().or_else(unless_closed)
    }
}

fn unless_closed(cause: io::Error) -> io::Result<()> {
    if cause.kind() == ErrorKind::BrokenPipe { Ok(()) } else { Err(cause) }
}

/// Writes text or a picture, which reaches `path` only once it is complete.
pub fn write_whole(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Error> {
    let attempt = || {
        check_holds_no_sound(path)?;
        Destination::filled(path, write)?.deliver(path)
    };
    attempt().map_err(|cause| Error::write(path, cause))
}

/// Refuses an existing file that is neither text nor a picture, as a recording need have no header to know it by.
pub(super) fn check_holds_no_sound(path: &Path) -> io::Result<()> {
    let mut start = Vec::new();
    if path.is_file() && !is_stream(path) {
        File::open(path)?.take(SNIFF_BYTES).read_to_end(&mut start)?;
    }
    if text::is_text(&start) || start.starts_with(PNG_SIGNATURE) {
        return Ok(());
    }
    Err(io::Error::other("it holds a recording or other data that is not text; remove it, or choose another name"))
}
