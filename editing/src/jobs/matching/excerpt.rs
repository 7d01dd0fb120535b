//! The part of a recording that stands for its voice, in one channel and at one rate.

use std::path::Path;

use super::profile::{Profile, RATE};
use crate::recording::{Recording, level_db};
use crate::resample::resample;
use crate::{AudioFormat, AudioReader, Error, SampleFormat};

/// The voice must start within this long.
const SEARCHED_SECONDS: usize = 180;
/// More tells little more, and each trial renders all of it.
const KEPT_SECONDS: f64 = 30.0;
/// Less voice than the first is refused, and less than the second is warned of.
const LITTLE_SECONDS: [f64; 2] = [0.6, 1.5];

pub struct Excerpt {
    pub recording: Recording,
    pub profile: Profile,
    /// The file holds nothing above this.
    pub top_hertz: f32,
    pub warnings: Vec<String>,
}

impl Excerpt {
    pub fn read(path: &Path) -> Result<Self, Error> {
        let mut reader = AudioReader::open(path)?;
        let format = Recording::empty(path, reader.format())?.format;
        let mut channels = vec![Vec::new(); format.channels];
        while channels[0].len() < SEARCHED_SECONDS * format.sample_rate as usize
            && let Some(block) = reader.next_block()?
        {
            for (first, channel) in channels.iter_mut().enumerate() {
                let samples = block.iter().skip(first).step_by(format.channels);
                channel.extend(samples.map(|&sample| if sample.is_finite() { sample } else { 0.0 }));
            }
        }
        let loudest = channels.into_iter().max_by(|one, other| level_db(one).total_cmp(&level_db(other)));
        let mut excerpt = Self::new(loudest.unwrap_or_default(), format.sample_rate, path)?;
        excerpt.warnings.extend(reader.warnings());
        Ok(excerpt)
    }

    /// `path` is what a message calls it.
    pub fn new(samples: Vec<f32>, rate: u32, path: &Path) -> Result<Self, Error> {
        let samples = resample(samples, rate as usize, RATE as usize).map_err(|cause| Error::read(path, cause))?;
        let whole = Recording::empty(path, AudioFormat::new(RATE, 1, SampleFormat::Float32))?.with(samples);
        let voiced: Vec<f64> =
            (whole.analyze(|_| {}).pitch.iter()).filter_map(|frame| frame.hertz.and(Some(frame.seconds))).collect();
        // The stretch with the most voice in it.
        let count = |first: &usize| voiced.partition_point(|seconds| *seconds < voiced[*first] + KEPT_SECONDS) - first;
        let start = (0..voiced.len()).rev().max_by_key(count).map_or(0.0, |first| (voiced[first] - 0.1).max(0.0));
        let recording = whole.with(whole.span(whole.frames_in(start), whole.frames_in(KEPT_SECONDS)).to_vec());

        let profile = Profile::of(&recording);
        let seconds = profile.voiced_seconds;
        if seconds < LITTLE_SECONDS[0] {
            let cause = format!("it holds {seconds:.1} s of voice, too little to match; a few sentences are enough");
            return Err(Error::read(path, cause));
        }
        let warning = format!("{} holds only {seconds:.1} s of voice; more would match better", path.display());
        let warnings = Vec::from_iter((seconds < LITTLE_SECONDS[1]).then_some(warning));
        Ok(Self { recording, profile, top_hertz: 0.44 * rate as f32, warnings })
    }
}
