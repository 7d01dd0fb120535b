//! The pitch about which a speaker's melody moves: a running mean, followed no faster than the melody can hide.

use super::change::{is_other_by_mean, was_background};
use super::settled_frames::SettledFrame;

/// The mean is taken over about this much voiced sound.
const MEAN_SECONDS: f32 = 8.0;
/// Until this much voice is known, the applied pitch follows the mean freely.
const FIRST_SECONDS: f32 = 0.3;
/// How fast the applied pitch creeps to the mean in a monotone. Faster makes the monotone wander.
const MONOTONE_SEMITONES_PER_SECOND: f32 = 0.05;
/// How much faster it creeps under a full melody. Less leaves the voice transposed for longer; more narrows the melody.
const HIDDEN_SEMITONES_PER_SECOND: f32 = 0.5;
/// Only frames this clear count toward the mean. Lower lets creak pull it down.
const LEAST_CLARITY: f32 = 0.7;

#[derive(Clone, Copy, Default)]
pub struct MeanPitch {
    /// The pitch that is applied, which follows the mean. `None` before any voice.
    pub note: Option<f32>,
    mean: f32,
    mean_power: f32,
    voiced_seconds: f32,
}

impl MeanPitch {
    pub fn add(&mut self, frame: SettledFrame) {
        let Some(note) = frame.note.filter(|_| frame.clarity > LEAST_CLARITY) else { return };
        if was_background(self.mean_power, frame.power) && !self.is_known() {
            self.voiced_seconds = 0.0;
        }
        self.voiced_seconds = (self.voiced_seconds + frame.seconds).min(MEAN_SECONDS);
        self.mean += (note - self.mean) * frame.seconds / self.voiced_seconds;
        self.mean_power += (frame.power - self.mean_power) * frame.seconds / self.voiced_seconds;
    }

    /// Whether the mean rests on as much voice as it ever will.
    pub fn is_known(&self) -> bool {
        self.voiced_seconds >= MEAN_SECONDS
    }

    /// The estimate with the mean so far applied, and taken as known.
    pub fn rewound(&self) -> Self {
        if self.voiced_seconds == 0.0 {
            return Self::default();
        }
        Self { note: Some(self.mean), voiced_seconds: MEAN_SECONDS, ..*self }
    }

    /// Moves the applied pitch on by a tick. `sounding` is the source's pitch, and `intonation` the melody's size,
    /// where 1 is the speaker's own.
    pub fn next(&mut self, sounding: Option<f32>, in_phrase: bool, intonation: f32, tick_seconds: f32) {
        let most = (MONOTONE_SEMITONES_PER_SECOND + HIDDEN_SEMITONES_PER_SECOND * intonation.min(1.0)) * tick_seconds;
        let is_same_speaker = |note: f32| !is_other_by_mean((note - self.mean).abs(), in_phrase);
        self.note = match self.note {
            _ if self.voiced_seconds == 0.0 => sounding.or(self.note),
            Some(note) if self.voiced_seconds > FIRST_SECONDS && is_same_speaker(note) => {
                Some(note + (self.mean - note).max(-most).min(most))
            }
            _ => Some(self.mean),
        };
    }
}
