//! An audio file that appears whole or not at all.

mod encoder;
mod temporary;

use std::fs::File;
use std::io::{self, Seek, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::error::Cause;
use crate::metadata::Metadata;
use crate::{AudioFormat, Error};
use encoder::{Container, Encoder};
pub use temporary::{check_distinct, discard_output_and_exit};
pub(crate) use temporary::{temporary_beside, write_whole};

/// Writes a WAV or FLAC file. Dropping it before [`finish`](Self::finish) leaves nothing behind.
pub struct AudioWriter {
    path: PathBuf,
    /// Declared before `destination`, so that the file is closed before it is removed.
    encoder: Encoder,
    destination: Destination,
    clipped_samples: u64,
    peak: f32,
}

enum Destination {
    File(NamedTempFile),
    /// A header states the length, so a stream gets its bytes only once they are all there.
    Stream(File, Box<dyn Write + Send>),
}

/// Samples that were too large for an integer format, and were held at full scale.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Clipping {
    /// How many.
    pub samples: u64,
    /// How far the largest was above full scale.
    pub excess_db: f32,
}

impl AudioWriter {
    /// Starts a file that will take the place of `path`: FLAC, of at most 24 bits, if it ends in `.flac`, or else WAV.
    pub fn create(path: &Path, format: AudioFormat) -> Result<Self, Error> {
        let attempt = || {
            let (container, temporary) = (Container::of(path)?, temporary_beside(path)?);
            let encoder = Encoder::new(temporary.as_file(), container, format)?;
            Ok::<_, Cause>(Self::new(path, encoder, Destination::File(temporary)))
        };
        attempt().map_err(|cause| Error::write(path, cause))
    }

    /// Starts a WAV file that [`finish`](Self::finish) sends to `stream`. Errors call it `name`.
    pub fn to_stream(name: &Path, stream: impl Write + Send + 'static, format: AudioFormat) -> Result<Self, Error> {
        let file = tempfile::tempfile().map_err(|cause| Error::write(name, cause))?;
        let encoder = Encoder::new(&file, Container::Wav, format).map_err(|cause| Error::write(name, cause))?;
        Ok(Self::new(name, encoder, Destination::Stream(file, Box::new(stream))))
    }

    fn new(path: &Path, encoder: Encoder, destination: Destination) -> Self {
        Self { path: path.to_owned(), encoder, destination, clipped_samples: 0, peak: 0.0 }
    }

    /// Appends interleaved frames, with full scale at ±1.
    pub fn write(&mut self, samples: &[f32]) -> Result<(), Error> {
        if self.encoder.clips() {
            for size in samples.iter().map(|sample| sample.abs()).filter(|&size| size > 1.0) {
                self.clipped_samples += 1;
                self.peak = self.peak.max(size);
            }
        }
        self.encoder.write(samples).map_err(|cause| Error::write(&self.path, cause))
    }

    /// Has the file carry `metadata`, and returns a warning for what it cannot hold.
    pub(crate) fn keep(&mut self, metadata: Metadata) -> Vec<String> {
        let lost = !metadata.marker_frames().is_empty();
        Vec::from_iter(lost.then(|| format!("{} cannot hold the input's markers", self.path.display())))
    }

    /// Puts the file in its place, and tells whether it clipped.
    pub fn finish(self) -> Result<Option<Clipping>, Error> {
        self.destination.deliver(self.encoder, &self.path).map_err(|cause| Error::write(&self.path, cause))?;
        let clipping = Clipping { samples: self.clipped_samples, excess_db: 20.0 * self.peak.log10() };
        Ok((clipping.samples > 0).then_some(clipping))
    }
}

impl Destination {
    fn deliver(self, encoder: Encoder, path: &Path) -> Result<(), Cause> {
        match self {
            Self::File(temporary) => {
                encoder.finish(temporary.as_file())?;
                temporary::put_in_place(temporary, path)?;
            }
            Self::Stream(mut file, mut stream) => {
                encoder.finish(&file)?;
                file.rewind()?;
                io::copy(&mut file, &mut stream)?;
                stream.flush()?;
            }
        }
        Ok(())
    }
}
