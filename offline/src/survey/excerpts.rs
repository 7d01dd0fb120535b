//! Windows on one channel of a file, taken in order of time, with only the recent past in memory.

use std::collections::VecDeque;
use std::path::Path;

use crate::{AudioReader, Error};

pub struct Excerpts {
    reader: AudioReader,
    channel: usize,
    recent: VecDeque<f32>,
    /// The frame at the front of `recent`.
    first: i64,
}

impl Excerpts {
    pub fn open(input: &Path, channel: usize) -> Result<Self, Error> {
        Ok(Self { reader: AudioReader::open(input)?, channel, recent: VecDeque::new(), first: 0 })
    }

    /// `length` samples centred on `seconds`, silent outside the file. A window may start at most 1 s before any that
    /// was taken earlier.
    pub fn around(&mut self, seconds: f64, length: usize) -> Result<Vec<f64>, Error> {
        let format = self.reader.format();
        let start = (seconds * f64::from(format.sample_rate) - (length as f64 - 1.0) / 2.0).round() as i64;
        let end = start + length as i64;
        while self.first + (self.recent.len() as i64) < end
            && let Some(block) = self.reader.next_block()?
        {
            let samples = block.iter().skip(self.channel).step_by(format.channels);
            self.recent.extend(samples.map(|&sample| if sample.is_finite() { sample } else { 0.0 }));
        }
        let stale = (start - i64::from(format.sample_rate) - self.first).clamp(0, self.recent.len() as i64);
        self.recent.drain(..stale as usize);
        self.first += stale;
        let sample = |frame: i64| self.recent.get(usize::try_from(frame - self.first).ok()?).copied();
        Ok((start..end).map(|frame| sample(frame).unwrap_or(0.0).into()).collect())
    }
}
