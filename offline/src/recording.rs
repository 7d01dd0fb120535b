//! Reads a file into memory, for the jobs that must look back and forth in a recording.

use std::path::Path;

use epiglot_editing::Recording;

use crate::{AudioReader, Error, length};

/// The longest recording that a job holds in memory.
pub struct Limit {
    pub minutes: usize,
    /// What a message calls the job, such as "a join".
    pub job: &'static str,
}

impl Limit {
    /// Refuses a file that is too long, without holding any of it. A pipe passes.
    pub fn check(&self, path: &Path) -> Result<(), Error> {
        if length::exceeds(path, self.seconds()) { Err(self.refusal(path)) } else { Ok(()) }
    }

    /// Reads a whole file, and stops as soon as it proves too long. The reader has the metadata and the warnings.
    pub fn read(&self, path: &Path) -> Result<(Recording, AudioReader), Error> {
        let mut reader = AudioReader::open(path)?;
        let most_frames = (self.seconds() * f64::from(reader.format().sample_rate)) as usize;
        let recording = read_start(path, &mut reader, most_frames + 1)?;
        if recording.frames() > most_frames { Err(self.refusal(path)) } else { Ok((recording, reader)) }
    }

    fn seconds(&self) -> f64 {
        60.0 * self.minutes as f64
    }

    fn refusal(&self, path: &Path) -> Error {
        Error::read(path, format!("it is longer than the {} minutes that {} takes", self.minutes, self.job))
    }
}

/// Reads whole blocks of the file at `path`, until it ends or there are at least `frames`.
pub fn read_start(path: &Path, reader: &mut AudioReader, frames: usize) -> Result<Recording, Error> {
    let format = reader.format();
    let recording = |samples: Vec<f32>| {
        Recording::new(format.sample_rate, format.channels, samples).map_err(|cause| Error::read(path, cause))
    };
    // A format that the engine does not take is refused before anything is read.
    let mut samples = recording(Vec::new())?.samples;
    while samples.len() < frames * format.channels
        && let Some(block) = reader.next_block()?
    {
        samples.extend_from_slice(block);
    }
    recording(samples)
}
