//! A recording's samples in a nameless temporary file, for a job that must know its length before it starts.
//!
//! Headers may be wrong about the length, and a pipe can be read only once.

use std::fs::File;
use std::io::{self, BufWriter, Read, Seek, Write};
use std::path::Path;

use crate::{AudioReader, Error};

const BLOCK_FRAMES: usize = 4096;

pub struct Spool {
    file: File,
    channels: usize,
    pub frames: u64,
}

impl Spool {
    /// Reads the rest of `reader` into a spool.
    pub fn of(reader: &mut AudioReader) -> Result<Self, Error> {
        let (channels, mut samples) = (reader.format().channels, 0);
        let mut file = BufWriter::new(tempfile::tempfile().map_err(failure)?);
        while let Some(block) = reader.next_block()? {
            block.iter().try_for_each(|sample| file.write_all(&sample.to_ne_bytes())).map_err(failure)?;
            samples += block.len() as u64;
        }
        let file = file.into_inner().map_err(|cause| failure(cause.into_error()))?;
        Ok(Self { file, channels, frames: samples / channels as u64 })
    }

    /// Gives `take` all frames from the start, a few at a time.
    pub fn play(&self, mut take: impl FnMut(&[f32]) -> Result<(), Error>) -> Result<(), Error> {
        let (mut file, mut bytes) = (&self.file, Vec::new());
        let block_bytes = (BLOCK_FRAMES * self.channels * size_of::<f32>()) as u64;
        file.rewind().map_err(failure)?;
        while file.take(block_bytes).read_to_end(&mut bytes).map_err(failure)? > 0 {
            take(&bytes.as_chunks().0.iter().map(|&sample| f32::from_ne_bytes(sample)).collect::<Vec<_>>())?;
            bytes.clear();
        }
        Ok(())
    }
}

fn failure(cause: io::Error) -> Error {
    Error::write(Path::new(&format!("a temporary file in {}", std::env::temp_dir().display())), cause)
}
