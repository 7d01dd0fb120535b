//! What a display can show of the engine.

use super::time::transport::Playhead;
use crate::dsp::ring::Ring;

/// The level's window: long enough to hide the single pulses of a low voice, and short enough to show a consonant.
const LEVEL_SECONDS: f64 = 0.03;

/// The engine's state at the sound that is going out.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Reading {
    /// The source's pitch; `None` where it is unvoiced.
    pub input_hertz: Option<f32>,
    /// The pitch of each voice of the lead that is sounding.
    pub output_hertz: [Option<f32>; 4],
    /// The pitch of each harmony that is sounding.
    pub harmony_hertz: [Option<f32>; 3],
    /// How far Follow moves the lead.
    pub correction_semitones: f32,
    /// The speaker's usual pitch, while Target is on.
    pub usual_hertz: Option<f32>,
    /// The length of the speaker's vocal tract, while Target Tract is on.
    pub usual_tract_cm: Option<f32>,
    /// A bit for each MIDI key that sounds.
    pub held_keys: u128,
    /// The source's level, as a root mean square.
    pub input_level: f32,
    /// Whether the source is silent or only background.
    pub quiet: bool,
    /// How late the source is heard. With Look Ahead it can be negative.
    pub lag_seconds: f32,
    /// Whether speech is kept from its wanted rate because the lag is at a limit.
    pub rate_held_back: bool,
    /// Where the timeline's curves are read.
    pub playhead: Playhead,
    /// Where the phrase's curves are read.
    pub phrase_seconds: f64,
}

/// The root mean square about `position`, under a bell whose mean is 8/15.
pub fn level(voice: &[Ring], position: f64, rate: f64) -> f32 {
    let length = (LEVEL_SECONDS * rate) as usize;
    let weight = |index: usize| (1.0 - (2.0 * index as f32 / length as f32 - 1.0).powi(2)).powi(2);
    let samples = voice
        .iter()
        .flat_map(|channel| channel.span_or_newest(position as i64 - length as i64 / 2, length).iter().enumerate());
    let energy: f32 = samples.map(|(index, sample)| weight(index) * sample * sample).sum();
    (energy * 15.0 / 8.0 / (length * voice.len()) as f32).sqrt()
}
