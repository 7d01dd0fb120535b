//! The take of a recording. It is played through a live engine, so it has the syllables that a host's playback gives.

use epiglot_engine::{Engine, Latency, Playhead, Settings, Setup};

use super::timeline::Take;
use crate::jobs::JobError;
use crate::monitor::{FRAME_SECONDS, Moment};
use crate::progress::Progress;
use crate::recording::Recording;

impl Take {
    /// The take of `recording`, on a timeline that starts with it.
    pub fn of(recording: &Recording, progress: Progress) -> Result<Self, JobError> {
        let channels = recording.channels();
        let mut engine =
            Engine::new(Setup::new(recording.rate(), channels, Latency::Studio).map_err(JobError::unusable)?);
        engine.set_playhead(Playhead { seconds: 0.0, bars: 0.0, bars_per_second: 0.0, playing: true });
        let (step, end) = (recording.frames_in(FRAME_SECONDS), recording.frames() + engine.latency_samples());
        let (mut block, mut moments) = (vec![vec![0.0; step]; channels], Vec::new());
        for start in (0..end).step_by(step) {
            let interleaved = recording.span(start, step);
            for (channel, samples) in block.iter_mut().enumerate() {
                let mut heard = interleaved.iter().skip(channel).step_by(channels);
                samples.fill_with(|| heard.next().copied().unwrap_or(0.0));
            }
            engine.process(&mut Vec::from_iter(block.iter_mut().map(Vec::as_mut_slice)), &Settings::default());
            moments.extend(engine.reading().as_ref().and_then(Moment::of));
            progress(((start + step) as f64 / end as f64).min(1.0))?;
        }
        Ok(moments.into_iter().collect())
    }
}
