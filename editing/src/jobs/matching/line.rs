//! Whether a recording came over a line that is good enough to tell the quality of its voice.
//!
//! A telephone dulls a voice and noise brightens it, as a change of effort would. Both also pass for breath and
//! roughness, and hide formants.

use epiglot_engine::PitchFrame;

use super::profile::{Profile, quantile};
use crate::recording::{Recording, level_db};

/// The length over which a level is taken.
const LEVEL_SECONDS: f64 = 0.03;
/// The quantile of the voiced frames' levels that stands for the voice, and of the other frames' for the background.
const VOICE_QUANTILE: f32 = 0.5;
const BACKGROUND_QUANTILE: f32 = 0.1;
/// With less time that is not voiced, a recording shows no background.
const LEAST_PAUSE_SECONDS: f64 = 0.2;
/// A background that is nearer to the voice than this reaches its upper harmonics.
const CLEAN_DB: f32 = 25.0;
/// A frequency that every telephone passes, and one that none does.
const PASSED_HZ: f32 = 2500.0;
const STOPPED_HZ: f32 = 5500.0;
/// No voice falls by more than this between the two.
const STEEPEST_FALL_DB: f32 = 32.0;

/// What is amiss with a line.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fault {
    Narrow,
    Noisy,
}

/// The fault of the line that gave `recording`, which has this `pitch` and `profile`.
pub fn fault_of(recording: &Recording, pitch: &[PitchFrame], profile: &Profile) -> Option<Fault> {
    let levels = |is_voiced: bool| {
        let frames = pitch.iter().filter(move |frame| frame.hertz.is_some() == is_voiced);
        let spans =
            frames.map(|frame| recording.span(recording.frames_in(frame.seconds), recording.frames_in(LEVEL_SECONDS)));
        // Digital silence is an editor's or a gate's, and says nothing of the noise under the voice.
        Vec::from_iter(spans.filter(|span| span.iter().any(|sample| *sample != 0.0)).map(level_db))
    };
    let (voice, rest) = (levels(true), levels(false));
    let has_pauses = recording.seconds() * rest.len() as f64 > LEAST_PAUSE_SECONDS * pitch.len() as f64;
    if profile.envelope_at(PASSED_HZ) - profile.envelope_at(STOPPED_HZ) > STEEPEST_FALL_DB {
        Some(Fault::Narrow)
    } else {
        (has_pauses && quantile(voice, VOICE_QUANTILE) - quantile(rest, BACKGROUND_QUANTILE) < CLEAN_DB)
            .then_some(Fault::Noisy)
    }
}
