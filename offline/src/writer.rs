//! A WAV file that appears whole or not at all: samples go to a temporary file beside it, which is then renamed.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use hound::{WavSpec, WavWriter};
use tempfile::{NamedTempFile, TempPath};

use crate::{AudioFormat, Error, SampleFormat};

/// A WAV file's length field has 32 bits, and counts the header too.
const MAX_DATA_BYTES: u64 = u32::MAX as u64 - 128;

/// Writes a WAV file. Dropping it before [`finish`](Self::finish) leaves nothing behind.
pub struct AudioWriter {
    path: PathBuf,
    sample_format: SampleFormat,
    /// Declared before `temporary`, so that the file is closed before it is removed.
    wav: WavWriter<BufWriter<File>>,
    temporary: TempPath,
    clipped_samples: u64,
    peak: f32,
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
    /// Starts a file that will take the place of `path`.
    pub fn create(path: &Path, format: AudioFormat) -> Result<Self, Error> {
        let spec = WavSpec {
            channels: format.channels.try_into().map_err(|_| Error::write(path, "too many channels"))?,
            sample_rate: format.sample_rate,
            bits_per_sample: format.sample_format.bits(),
            sample_format: match format.sample_format {
                SampleFormat::Float32 => hound::SampleFormat::Float,
                _ => hound::SampleFormat::Int,
            },
        };
        let (file, temporary) = temporary_beside(path).map_err(|cause| Error::write(path, cause))?.into_parts();
        let wav = WavWriter::new(BufWriter::new(file), spec).map_err(|cause| Error::write(path, cause))?;
        let sample_format = format.sample_format;
        Ok(Self { path: path.to_owned(), sample_format, wav, temporary, clipped_samples: 0, peak: 0.0 })
    }

    /// Appends interleaved frames, with full scale at ±1.
    pub fn write(&mut self, samples: &[f32]) -> Result<(), Error> {
        let total_samples = u64::from(self.wav.len()) + samples.len() as u64;
        if total_samples * u64::from(self.sample_format.bits() / 8) > MAX_DATA_BYTES {
            return Err(Error::write(&self.path, "a WAV file holds at most 4 GiB"));
        }
        samples
            .iter()
            .try_for_each(|&sample| self.write_sample(sample))
            .map_err(|cause| Error::write(&self.path, cause))
    }

    /// Puts the file in its place, and tells whether it clipped.
    pub fn finish(self) -> Result<Option<Clipping>, Error> {
        self.wav.finalize().map_err(|cause| Error::write(&self.path, cause))?;
        self.temporary.persist(&self.path).map_err(|cause| Error::write(&self.path, cause.error))?;
        let clipping = Clipping { samples: self.clipped_samples, excess_db: 20.0 * self.peak.log10() };
        Ok((clipping.samples > 0).then_some(clipping))
    }

    fn write_sample(&mut self, sample: f32) -> hound::Result<()> {
        if self.sample_format == SampleFormat::Float32 {
            return self.wav.write_sample(sample);
        }
        if sample.abs() > 1.0 {
            self.clipped_samples += 1;
            self.peak = self.peak.max(sample.abs());
        }
        // No dither, so that neutral settings give back the very samples.
        let full_scale = f64::from(1_u32 << (self.sample_format.bits() - 1));
        self.wav.write_sample((f64::from(sample) * full_scale).round().clamp(-full_scale, full_scale - 1.0) as i32)
    }
}

/// Refuses an `output` that is `input` under any name.
pub fn check_distinct(input: &Path, output: &Path) -> Result<(), Error> {
    if output.is_file() && same_file::is_same_file(input, output).unwrap_or(false) {
        return Err(Error::SameFile(output.to_owned()));
    }
    Ok(())
}

/// Fills a file that takes the place of `path` only once it is complete.
pub(crate) fn write_whole(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Error> {
    let attempt = || {
        let mut file = BufWriter::new(temporary_beside(path)?);
        write(&mut file)?;
        file.into_inner()?.persist(path)?;
        io::Result::Ok(())
    };
    attempt().map_err(|cause| Error::write(path, cause))
}

fn temporary_beside(path: &Path) -> io::Result<NamedTempFile> {
    // Renaming would replace a device or a pipe instead of writing to it.
    if fs::metadata(path).is_ok_and(|existing| !existing.is_file()) {
        return Err(io::Error::other("it is not a regular file"));
    }
    let folder = path.parent().unwrap_or(Path::new("."));
    // Opened by hand to get an ordinary file's permissions; a temporary file is private by default.
    tempfile::Builder::new().prefix(".epiglot-").make_in(folder, |name| File::create_new(name))
}
