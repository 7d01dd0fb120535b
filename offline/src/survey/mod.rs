//! The pitch, epochs and level of a recording.

mod excerpts;

use std::path::Path;

use epiglot_editing::progress::Progress;
use epiglot_engine::{Analyzer, Findings, Latency, Setup};

pub(crate) use self::excerpts::Excerpts;
use crate::{AudioFormat, AudioReader, Error};

/// What [`analyze`](crate::analyze) finds in a recording.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Survey {
    /// The recording's rate, channels and sample format.
    pub format: AudioFormat,
    /// The recording's length in frames.
    pub frames: u64,
    /// The largest sample, with full scale at 1.
    pub peak: f32,
    /// The voice's pitch and epochs.
    pub findings: Findings,
    /// Sentences on what was amiss in the file, and on files that were kept under another name.
    pub warnings: Vec<String>,
    /// The channel with the most energy. Spectra come from it, as a mix would lose an inverted channel.
    pub(crate) loudest_channel: usize,
}

impl Survey {
    /// Reads `input` once, through the engine's analysis.
    pub(crate) fn of(input: &Path, latency: Latency, with_formants: bool, progress: Progress) -> Result<Self, Error> {
        Self::with(input, latency, with_formants, |_, _| {}, progress)
    }

    /// Reads `input` as [`of`](Self::of) does, and also hands each block to `listen`.
    pub(crate) fn with(
        input: &Path,
        latency: Latency,
        with_formants: bool,
        mut listen: impl FnMut(Setup, &[f32]),
        progress: Progress,
    ) -> Result<Self, Error> {
        let mut reader = AudioReader::open(input)?;
        let format = reader.format();
        let setup = format.setup(input, latency)?;
        let mut analyzer = if with_formants { Analyzer::new(setup).with_formants() } else { Analyzer::new(setup) };
        let mut findings = Findings::default();
        let (mut frames, mut peak, mut energies) = (0, 0.0_f32, vec![0.0; format.channels]);
        while let Some(block) = reader.next_block()? {
            analyzer.process(block, &mut findings);
            listen(setup, block);
            for (sample, channel) in block.iter().zip((0..format.channels).cycle()).filter(|one| one.0.is_finite()) {
                peak = peak.max(sample.abs());
                energies[channel] += f64::from(*sample).powi(2);
            }
            frames += (block.len() / format.channels) as u64;
            progress(reader.progress().unwrap_or(0.0)).map_err(|cause| Error::read(input, cause))?;
        }
        analyzer.finish(&mut findings);
        let loudest = (0..format.channels).max_by(|&one, &other| energies[one].total_cmp(&energies[other]));
        Ok(Self { format, frames, peak, findings, warnings: reader.warnings(), loudest_channel: loudest.unwrap_or(0) })
    }

    /// The recording's length.
    pub fn seconds(&self) -> f64 {
        self.frames as f64 / f64::from(self.format.sample_rate)
    }
}
