//! A recording's rate, channels and sample format, which an output file inherits from its input.

use std::path::Path;

use epiglot_engine::{Latency, Setup};

use crate::Error;

/// The shape of a recording.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct AudioFormat {
    /// Frames a second.
    pub sample_rate: u32,
    /// Samples a frame.
    pub channels: usize,
    /// How a sample is stored.
    pub sample_format: SampleFormat,
}

impl AudioFormat {
    /// Any values are taken here; a writer or a job refuses those that it cannot work with.
    pub const fn new(sample_rate: u32, channels: usize, sample_format: SampleFormat) -> Self {
        Self { sample_rate, channels, sample_format }
    }

    /// The engine's set-up for this format. An error names `path`, as the file whose format the engine does not take.
    pub(crate) fn setup(self, path: &Path, latency: Latency) -> Result<Setup, Error> {
        Setup::new(self.sample_rate.into(), self.channels, latency).map_err(|cause| Error::read(path, cause))
    }
}

/// How a sample is stored in a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SampleFormat {
    /// 8-bit integers.
    Int8,
    /// 16-bit integers.
    Int16,
    /// 24-bit integers.
    Int24,
    /// 32-bit integers.
    Int32,
    /// 32-bit floating point, which does not clip. It also stands for 64-bit input, as the engine works in 32 bits.
    Float32,
}

impl SampleFormat {
    pub(crate) fn bits(self) -> u16 {
        match self {
            Self::Int8 => 8,
            Self::Int16 => 16,
            Self::Int24 => 24,
            Self::Int32 | Self::Float32 => 32,
        }
    }
}
