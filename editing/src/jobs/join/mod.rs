//! Recordings end to end. At each join the pitch and the power of the two sides are led to meet halfway, and the cut
//! is made near a pitch mark, where the waveforms agree best.

mod bend;
mod edge;
mod splice;

use epiglot_engine::SetupError;

use self::bend::bend;
use self::edge::{Edge, Side};
use super::error::JobError;
use crate::progress::Progress;
use crate::recording::Recording;
use crate::resample::resample;

/// The length of the output's end that is held back, for the next join to change.
const HELD_SECONDS: f64 = 1.0;
/// The fade at the very end, about three periods: long enough not to click, and too short to hear as a fade.
const FADE_OUT_SECONDS: f64 = 0.02;
/// The most that each side's pitch is bent. A wider step is meant, or is a tracking error.
const MOST_BEND_SEMITONES: f32 = 4.0;
/// The most that each side's level is changed.
const MOST_GAIN_DB: f32 = 9.0;
/// The smallest bend that is made. A smaller one cannot be heard, so the samples are left alone.
const LEAST_BEND_SEMITONES: f32 = 0.05;
/// An edge below this level is a pause, and a step out of one is an onset.
const PAUSE_DB: f32 = -50.0;

/// Takes the recordings one at a time and gives the output as it settles, so only one need be in memory.
pub struct Joiner {
    /// The end of the output so far, in the output's format.
    held: Recording,
    /// The ratio of amplitudes by which every recording is scaled.
    gain: f32,
}

impl Joiner {
    /// A joiner for an output at this rate and with these channels, to which `gain_db` is added.
    pub fn new(sample_rate: u32, channels: usize, gain_db: f32) -> Result<Self, SetupError> {
        Ok(Self { held: Recording::new(sample_rate, channels, Vec::new())?, gain: 10_f32.powf(gain_db / 20.0) })
    }

    /// Joins on a recording that is mono or has the output's channels. Gives the samples that no later join can change.
    ///
    /// After an error the joiner is as it was before.
    pub fn push(&mut self, recording: Recording, progress: Progress) -> Result<Vec<f32>, JobError> {
        let mut next = self.held.with(self.conformed(recording, progress)?);
        next.samples.iter_mut().for_each(|sample| *sample *= self.gain);
        progress(1.0)?;
        let mut joined = append(self.held.clone(), next);
        let settled = joined.frames().saturating_sub(joined.frames_in(HELD_SECONDS));
        self.held.samples = joined.samples.split_off(settled * joined.channels());
        Ok(joined.samples)
    }

    /// Gives the last samples, faded out.
    pub fn finish(mut self) -> Vec<f32> {
        edge::ramp(&mut self.held, Side::End, FADE_OUT_SECONDS, 0.0);
        self.held.samples
    }

    /// The recording's samples at the output's rate and with its channels.
    fn conformed(&self, recording: Recording, progress: Progress) -> Result<Vec<f32>, JobError> {
        let (rate, own, wanted) = (self.held.sample_rate(), recording.channels(), self.held.channels());
        if (recording.sample_rate(), own) == (rate, wanted) {
            return Ok(recording.samples);
        }
        if own != 1 && own != wanted {
            return Err(JobError::unusable(format!(
                "it has {own} channels and the join has {wanted}; only mono is spread"
            )));
        }
        let mut channels = Vec::new();
        for index in 0..own {
            progress(index as f64 / own as f64)?;
            let resampled = resample(recording.channel(index), recording.sample_rate() as usize, rate as usize);
            channels.push(resampled.map_err(JobError::unusable)?);
        }
        let frame = |frame: usize| channels.iter().cycle().take(wanted).map(move |channel| channel[frame]);
        Ok((0..channels[0].len()).flat_map(frame).collect())
    }
}

/// Joins two recordings of one format: matches the pitch at the join, then the level, and splices.
fn append(mut left: Recording, mut right: Recording) -> Recording {
    if left.samples.is_empty() {
        return right;
    }
    if right.samples.is_empty() {
        return left;
    }
    let mut voiced = Edge::voiced(&left, Side::End).zip(Edge::voiced(&right, Side::Start));
    if let Some((end, start)) = voiced {
        let octaves = (end.period_frames / start.period_frames).log2();
        let half_step = (0.5 * 12.0 * octaves).clamp(-MOST_BEND_SEMITONES, MOST_BEND_SEMITONES);
        if half_step.abs() > LEAST_BEND_SEMITONES {
            bend(&mut left, Side::End, half_step);
            bend(&mut right, Side::Start, -half_step);
            voiced = Edge::voiced(&left, Side::End).zip(Edge::voiced(&right, Side::Start)).or(voiced);
        }
    }
    let levels = [edge::level(&left, Side::End), edge::level(&right, Side::Start)];
    if levels.iter().all(|&level| level > PAUSE_DB) {
        let gain = 10_f32.powf((0.5 * (levels[1] - levels[0])).clamp(-MOST_GAIN_DB, MOST_GAIN_DB) / 20.0);
        edge::ramp(&mut left, Side::End, edge::SMOOTHING_SECONDS, gain);
        edge::ramp(&mut right, Side::Start, edge::SMOOTHING_SECONDS, gain.recip());
    }
    match voiced {
        Some((end, start)) => splice::near_marks(left, end, &right, start),
        None => splice::at_ends(left, &right),
    }
}
