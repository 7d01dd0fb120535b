//! The part of a recording that stands for its voice, in one channel and at one rate.

use super::line::{Fault, fault_of};
use super::profile::{Profile, RATE_HZ};
use crate::jobs::error::JobError;
use crate::jobs::learn::MainVoice;
use crate::progress::Progress;
use crate::recording::{Recording, level_db};
use crate::resample::resample;

/// The length of an excerpt. More tells little more, and each trial renders all of it.
const KEPT_SECONDS: f64 = 30.0;
/// An excerpt starts this long before its first voice.
const LEAD_SECONDS: f64 = 0.1;
/// A recording with less voice than this is refused.
const LEAST_VOICE_SECONDS: f64 = 0.6;
/// A recording with less voice than this gets a warning.
const ENOUGH_VOICE_SECONDS: f64 = 1.5;

/// The half minute of a recording that has the most voice in it.
pub struct Excerpt {
    /// The excerpt's sound: mono, at [`RATE_HZ`].
    pub(super) recording: Recording,
    pub(super) profile: Profile,
    /// The speaker, as the engine measures them.
    pub(super) speaker: MainVoice,
    /// What is amiss with the line, if anything.
    pub(super) fault: Option<Fault>,
}

impl Excerpt {
    /// The excerpt of the recording's loudest channel.
    pub fn of(recording: Recording, progress: Progress) -> Result<Self, JobError> {
        let channels = (0..recording.channels()).map(|index| recording.channel(index));
        let loudest = channels.max_by(|one, other| level_db(one).total_cmp(&level_db(other)));
        let rate = recording.sample_rate();
        // The other channels need not stay in memory through the analysis.
        drop(recording);
        Self::of_channel(loudest.unwrap_or_default(), rate, progress)
    }

    /// The excerpt of one channel of `samples`, at any rate.
    pub fn of_channel(samples: Vec<f32>, rate: u32, progress: Progress) -> Result<Self, JobError> {
        let samples = resample(samples, rate as usize, RATE_HZ as usize).map_err(JobError::unusable)?;
        let whole = Recording::new(RATE_HZ, 1, samples).map_err(JobError::unusable)?;
        let pitch = whole.analyze(progress)?.pitch;
        let voiced: Vec<f64> = pitch.iter().filter_map(|frame| frame.hertz.and(Some(frame.seconds))).collect();
        // The stretch with the most voice in it.
        let count = |first: &usize| voiced.partition_point(|seconds| *seconds < voiced[*first] + KEPT_SECONDS) - first;
        let start =
            (0..voiced.len()).rev().max_by_key(count).map_or(0.0, |first| (voiced[first] - LEAD_SECONDS).max(0.0));
        let recording = whole.with(whole.span(whole.frames_in(start), whole.frames_in(KEPT_SECONDS)).to_vec());

        let profile = Profile::of(&recording);
        let seconds = profile.voiced_seconds;
        let Some(speaker) =
            MainVoice::of(&recording, &mut |_| progress(1.0))?.filter(|_| seconds >= LEAST_VOICE_SECONDS)
        else {
            let cause = format!("it holds {seconds:.1} s of voice, too little to match; a few sentences are enough");
            return Err(JobError::unusable(cause));
        };
        let fault = fault_of(&whole, &pitch, &profile);
        Ok(Self { recording, profile, speaker, fault })
    }

    /// A sentence for the user if there is little voice or more than one, in which the recording is called `name`.
    pub fn warning(&self, name: &str) -> Option<String> {
        let seconds = self.profile.voiced_seconds;
        (seconds < ENOUGH_VOICE_SECONDS)
            .then(|| format!("{name} holds only {seconds:.1} s of voice; more would match better"))
            .or_else(|| self.speaker.warning(name))
    }
}
