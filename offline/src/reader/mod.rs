//! An audio file as a stream of interleaved `f32` blocks. Its kind is told from its content, never from its name.
//!
//! ```text
//! bytes → containers → stream → codecs → timeline → part → sequence → AudioReader
//! ```
//!
//! One of the [`containers`] gives a [`stream`] of packets, one of the [`codecs`] makes samples of them, the
//! [`timeline`] measures what is missing, a [`part`] applies the edits, and the [`sequence`] goes on to the file's next
//! recording.
//!
//! Libraries do all the decoding. They parse a container only where they tell of damage and of where a recording ends.

mod bytes;
mod codecs;
mod containers;
mod panics;
mod part;
mod remarks;
mod sequence;
mod stream;
#[cfg(test)]
mod tests;
mod timeline;

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use sequence::Sequence;

pub(crate) use self::panics::guarded;
use crate::error::Cause;
use crate::metadata::Metadata;
use crate::{AudioFormat, Error};

/// A pipe is stored before it is read, so one that never ends must not fill the disk.
const MAX_STREAM_BYTES: u64 = 4 << 30;

/// Reads a WAV, Wave64, AIFF, CAF, FLAC, MP3, AAC, Ogg, MP4, QuickTime, Matroska or WebM file from start to end.
///
/// Recordings that follow one another in the file are read as one, and silence stands in for a damaged stretch.
pub struct AudioReader {
    path: PathBuf,
    sequence: Sequence,
    /// The furthest byte that the sound has come from.
    bytes_read: u64,
    block: Vec<f32>,
}

impl AudioReader {
    /// Opens the file and reads its header. `-` is standard input.
    pub fn open(path: &Path) -> Result<Self, Error> {
        if path == Path::new("-") {
            return Self::from_stream(Path::new("standard input"), io::stdin().lock());
        }
        if path.is_dir() {
            return Err(Error::read(path, "it is a folder"));
        }
        let file = File::open(path).map_err(|cause| Error::read(path, cause))?;
        if is_pipe(path) {
            return Self::from_stream(path, file);
        }
        Self::from_file(path, file).map_err(|cause| Error::read(path, cause))
    }

    /// Reads a stream that errors call `name`. The stream is first copied to a temporary file, as headers need seeking.
    pub fn from_stream(name: &Path, stream: impl Read) -> Result<Self, Error> {
        let attempt = || {
            let mut file = tempfile::tempfile()?;
            if io::copy(&mut stream.take(MAX_STREAM_BYTES + 1), &mut file)? > MAX_STREAM_BYTES {
                return Err("a pipe may carry at most 4 GiB; give a file instead".into());
            }
            Self::from_file(name, file)
        };
        attempt().map_err(|cause| Error::read(name, cause))
    }

    fn from_file(path: &Path, file: File) -> Result<Self, Cause> {
        let sequence = guarded(|| Sequence::open(file))?;
        Ok(Self { path: path.to_owned(), sequence, bytes_read: 0, block: Vec::new() })
    }

    /// The file's rate and channels, and the nearest sample format that can be written.
    pub fn format(&self) -> AudioFormat {
        self.sequence.format
    }

    /// The share of the file that has been read, from 0 to 1.
    pub(crate) fn progress(&self) -> Option<f64> {
        Some(self.bytes_read as f64 / self.sequence.bytes.length() as f64)
    }

    /// Sentences that name the file and say what was amiss. The list is complete once the file is read to its end.
    pub(crate) fn warnings(&self) -> Vec<String> {
        self.sequence.remarks.sentences(&self.path)
    }

    /// What the file says beside its sound. Tags may follow the sound, so read the file to its end first.
    pub(crate) fn metadata(&self) -> &Metadata {
        &self.sequence.metadata
    }

    pub(crate) fn path(&self) -> &Path {
        &self.path
    }

    /// The next few interleaved frames, with full scale at ±1, or `None` at the end. A block may be empty.
    pub fn next_block(&mut self) -> Result<Option<&[f32]>, Error> {
        guarded(|| self.sequence.next(&mut self.block))
            .map_err(|cause| Error::read(&self.path, format!("at {:.2} s: {cause}", self.sequence.seconds())))?;
        self.bytes_read = self.bytes_read.max(self.sequence.bytes.read_position());
        Ok((!self.block.is_empty()).then_some(&self.block))
    }

    /// All the remaining frames, interleaved.
    pub fn read_to_end(mut self) -> Result<Vec<f32>, Error> {
        let mut samples = Vec::new();
        while let Some(block) = self.next_block()? {
            samples.extend_from_slice(block);
        }
        Ok(samples)
    }
}

/// Whether `path` can be read only once.
pub(crate) fn is_pipe(path: &Path) -> bool {
    path == Path::new("-") || path.metadata().is_ok_and(|file| !file.is_file() && !file.is_dir())
}
