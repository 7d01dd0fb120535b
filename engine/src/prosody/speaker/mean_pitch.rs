//! The pitch about which a speaker's melody moves: a running mean, followed no faster than the melody can hide.

use super::change::was_background;
use super::evidence::Voice;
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
pub const LEAST_CLARITY: f32 = 0.7;
/// While the mean rests on less voice than this, the applied pitch may be that of an odd first syllable.
const YOUNG_SECONDS: f32 = 3.0;
/// How far such a mean must be from the applied pitch, for that to leap to it in a gap.
const LEAP_SEMITONES: f32 = 3.0;

/// What limits the applied pitch in one tick.
pub struct Circumstances {
    /// The source's pitch, or `None` in a gap of the voice.
    pub sounding: Option<f32>,
    /// The melody's size, where 1 is the speaker's own and the applied pitch is not heard.
    pub intonation: f32,
    pub in_phrase: bool,
    /// Whether the speaker sings. After their first phrase they must stay in their key.
    pub sings: bool,
}

#[derive(Clone, Copy, Default)]
pub struct MeanPitch {
    /// The pitch that is applied, which follows the mean. `None` before any voice.
    pub note: Option<f32>,
    mean: f32,
    mean_power: f32,
    voiced_seconds: f32,
    /// Whether the speaker has finished a phrase.
    has_paused: bool,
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

    /// Starts again from another speaker's usual pitch.
    pub fn start_from(&mut self, voice: &Voice) {
        (self.note, self.mean, self.voiced_seconds) = (Some(voice.note), voice.note, voice.seconds.min(MEAN_SECONDS));
        self.has_paused = false;
    }

    /// Moves the applied pitch on by a tick.
    pub fn next(&mut self, Circumstances { sounding, intonation, in_phrase, sings }: Circumstances, tick_seconds: f32) {
        let most = (MONOTONE_SEMITONES_PER_SECOND + HIDDEN_SEMITONES_PER_SECOND * intonation.min(1.0)) * tick_seconds;
        let may_leap = sounding.is_none() && (self.voiced_seconds < YOUNG_SECONDS || intonation == 1.0);
        self.has_paused = self.voiced_seconds > FIRST_SECONDS && (self.has_paused || !in_phrase);
        self.note = match self.note {
            _ if self.voiced_seconds == 0.0 => sounding.or(self.note),
            Some(note) if sings && self.has_paused => Some(note),
            Some(note) if self.voiced_seconds > FIRST_SECONDS => {
                let gap = self.mean - note;
                Some(if may_leap && gap.abs() >= LEAP_SEMITONES { self.mean } else { note + gap.max(-most).min(most) })
            }
            _ => Some(self.mean),
        };
    }
}
