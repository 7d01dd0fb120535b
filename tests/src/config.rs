//! How a host is set up.

/// The audio that the host runs.
#[derive(Clone, Copy, Debug)]
pub struct Config {
    /// The sample rate, in hertz.
    pub sample_rate: f64,
    /// The number of channels, in and out alike.
    pub channels: usize,
    /// The length of the longest block, which is also the usual one.
    pub block_frames: usize,
}

impl Default for Config {
    fn default() -> Self {
        Self { sample_rate: 48_000.0, channels: 1, block_frames: 256 }
    }
}
