//! Output files, which appear whole or not at all, and never take the place of a recording by mistake.
//!
//! Sound goes from [`AudioWriter`] through the `limiter` and the `encoder` into a `destination`, which is a `temporary`
//! file until it is complete. `head` then puts the metadata before the sound. Text and pictures go through `outputs`.
//!
//! The other modules judge the place: `names` by its extension, and `streams` by whether it is a pipe or a device. A
//! file that is already there is replaced if it is a job's earlier result, which `stamp` and `guard` tell for sound and
//! `own` for the rest. Otherwise `sparing` keeps it under another name.

mod destination;
mod encoder;
mod guard;
mod head;
mod limiter;
mod names;
mod outputs;
pub(crate) mod own;
mod sparing;
mod stamp;
mod streams;
mod temporary;

use std::io::Write;
use std::path::{Path, PathBuf};

use crate::error::Cause;
use crate::metadata::Metadata;
use crate::{AudioFormat, Error};
use destination::Destination;
pub use destination::write_whole;
use encoder::{Container, Encoder};
pub use guard::Guard;
use limiter::Limiter;
pub use names::is_named_as_recording;
pub(crate) use names::{Content, has_extension};
pub(crate) use outputs::Outputs;
pub(crate) use sparing::write_sparing;
pub use sparing::{is_original, kept_warning};
use streams::check_no_terminal;
pub use temporary::{check_distinct, check_writable, discard_output_and_exit};

/// Writes a WAV or FLAC file. Dropping it before [`finish`](Self::finish) leaves nothing behind.
pub struct AudioWriter {
    path: PathBuf,
    /// The encoder is declared before `destination`, so that the file is closed before it is removed.
    encoder: Encoder,
    destination: Destination,
    limiter: Option<Limiter>,
    clipped_samples: u64,
    /// The largest magnitude among the clipped samples.
    peak: f32,
}

/// Samples that were too large for an integer format.
///
/// An [`AudioWriter`] holds them at full scale. A job, such as [`render`](crate::render()), turns the sound down
/// smoothly about them instead.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Clipping {
    /// How many samples were too large.
    pub samples: u64,
    /// How far the largest was above full scale.
    pub excess_db: f32,
}

impl AudioWriter {
    /// Starts a file that will take the place of `path`: FLAC, of at most 24 bits, if it ends in `.flac`, or else WAV.
    ///
    /// The extension of another format is refused, and so is a write-protected file. A pipe or a device is written
    /// into, until its reader closes it.
    pub fn create(path: &Path, format: AudioFormat) -> Result<Self, Error> {
        let attempt = || {
            Content::Sound.check_name(path)?;
            check_no_terminal(path)?;
            let destination = Destination::open(path)?;
            let encoder = Encoder::new(destination.file(), Container::of(path), format)?;
            Ok::<_, Cause>(Self::new(path, encoder, destination))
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
        Self { path: path.to_owned(), encoder, destination, limiter: None, clipped_samples: 0, peak: 0.0 }
    }

    /// Appends interleaved frames, with full scale at ±1.
    pub fn write(&mut self, samples: &[f32]) -> Result<(), Error> {
        if self.encoder.clips() {
            for magnitude in samples.iter().map(|sample| sample.abs()).filter(|&magnitude| magnitude > 1.0) {
                self.clipped_samples += 1;
                self.peak = self.peak.max(magnitude);
            }
        }
        let limited = self.limiter.as_mut().map(|limiter| limiter.process(samples));
        self.encoder.write(limited.as_deref().unwrap_or(samples)).map_err(|cause| Error::write(&self.path, cause))
    }

    /// The writer with a limiter, so that sound which would clip is turned down instead.
    pub(crate) fn limited(mut self) -> Self {
        self.limiter = self.encoder.clips().then(|| Limiter::new(self.encoder.format));
        self
    }

    /// Writes what the limiter still holds.
    fn flush(&mut self) -> Result<(), Error> {
        let rest = self.limiter.take().map(Limiter::finish);
        rest.map_or(Ok(()), |rest| self.encoder.write(&rest)).map_err(|cause| Error::write(&self.path, cause))
    }

    /// Refuses sound that is too long for the file. `is_longer` is asked with the seconds that the file can hold.
    pub(crate) fn check_room(&self, is_longer: impl FnOnce(f64) -> bool) -> Result<(), Error> {
        if self.encoder.most_seconds().is_some_and(is_longer) {
            return Err(Error::write(&self.path, head::TOO_LONG));
        }
        Ok(())
    }

    /// Has the file carry `metadata`, and returns a warning for what it cannot hold.
    pub(crate) fn keep(&mut self, mut metadata: Metadata) -> Vec<String> {
        self.encoder.keep(&mut metadata);
        let losses = metadata.losses().join(", ");
        Vec::from_iter(
            (!losses.is_empty()).then(|| format!("{} does not keep the input's {losses}", self.path.display())),
        )
    }

    /// Puts the file in its place, and tells whether it clipped.
    pub fn finish(mut self) -> Result<Option<Clipping>, Error> {
        self.flush()?;
        let clipping = self.clipping();
        self.encoder.finish(self.destination.file()).map_err(|cause| Error::write(&self.path, cause))?;
        self.destination.deliver(&self.path).map_err(|cause| Error::write(&self.path, cause))?;
        Ok(clipping)
    }

    /// Finishes the file with the stamp of `guard`, and tells whether it clipped. If the guard spares the file that was
    /// in its place, that file's new name is given too.
    pub(crate) fn finish_sparing(mut self, guard: &Guard) -> Result<(Option<Clipping>, Option<PathBuf>), Error> {
        self.flush()?;
        let clipping = self.clipping();
        let attempt = || {
            self.encoder.finish(self.destination.file())?;
            // The bytes are compared before the stamp is added, which the same render by an earlier release lacks.
            let is_precious = self.destination.would_lose(&self.path) && guard.is_precious(&self.path);
            guard.stamp.put_on(self.destination.file())?;
            Ok::<_, Cause>(self.destination.deliver_sparing(&self.path, is_precious)?)
        };
        Ok((clipping, attempt().map_err(|cause| Error::write(&self.path, cause))?))
    }

    fn clipping(&self) -> Option<Clipping> {
        let clipping = Clipping { samples: self.clipped_samples, excess_db: 20.0 * self.peak.log10() };
        (clipping.samples > 0).then_some(clipping)
    }
}
