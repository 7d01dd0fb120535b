//! What a display can show of the engine.

use crate::Playhead;

/// The engine's state at the sound that is going out.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Reading {
    /// The source's pitch; `None` where it is unvoiced.
    pub input_hertz: Option<f32>,
    /// The pitch of each voice of the lead that is sounding.
    pub output_hertz: [Option<f32>; 4],
    /// The same for the harmonies.
    pub harmony_hertz: [Option<f32>; 3],
    /// How far Follow moves the lead.
    pub correction_semitones: f32,
    /// The speaker's usual pitch, while Target is on.
    pub usual_hertz: Option<f32>,
    /// A bit for each MIDI key that sounds.
    pub held_keys: u128,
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
