//! The pitch about which a speaker's melody moves: a running mean, followed no faster than the melody can hide.

use crate::Setup;
use crate::analysis::Analysis;
use crate::dsp::note::note_of;

/// The usual pitch is the mean over about this much voiced sound.
const MEAN_SECONDS: f32 = 8.0;
/// Until this much is known, the centre follows the mean freely.
const FIRST_SECONDS: f32 = 0.3;
/// After that it creeps, at this many semitones a second, or a monotone would wander.
const MONOTONE_DRIFT: f32 = 0.05;
/// A full melody hides this much more. Less leaves the voice transposed for longer; more narrows a wide melody.
const HIDDEN_DRIFT: f32 = 0.5;
/// It leaps to a mean that is this far off in a pause, or twice as far within a phrase: that is another speaker.
const LEAP: f32 = 3.0;
/// Only frames this clear count toward the mean. Lower lets creak pull it down.
const MEAN_CLARITY: f32 = 0.7;
/// The newest frames are left out of it, as the tracker often revises them.
pub(super) const UNSETTLED_FRAMES: i64 = 4;
/// −20 dB. What was heard before a voice this much louder was hum or talk in the background.
pub(super) const BACKGROUND: f32 = 0.01;

#[derive(Clone, Copy, Default)]
pub struct Centre {
    /// `None` before any voice.
    pub note: Option<f32>,
    mean: f32,
    mean_power: f32,
    voiced_seconds: f32,
    next_frame: i64,
}

impl Centre {
    /// Takes all the look-ahead there is into the mean.
    pub fn listen(&mut self, setup: &Setup, analysis: &Analysis) {
        let frames = &analysis.frames;
        while self.next_frame < frames.journal.end() - UNSETTLED_FRAMES {
            let frame = frames.get(self.next_frame);
            if frame.clarity > MEAN_CLARITY && !frame.faint {
                let seconds = (frames.hop / setup.rate) as f32;
                if self.mean_power < BACKGROUND * frame.power && !self.is_known() {
                    self.voiced_seconds = 0.0;
                }
                self.voiced_seconds = (self.voiced_seconds + seconds).min(MEAN_SECONDS);
                self.mean += (note_of(setup.rate as f32 / frame.period) - self.mean) * seconds / self.voiced_seconds;
                self.mean_power += (frame.power - self.mean_power) * seconds / self.voiced_seconds;
            }
            self.next_frame += 1;
        }
    }

    pub fn is_known(&self) -> bool {
        self.voiced_seconds >= MEAN_SECONDS
    }

    /// For hearing the same recording again from its start, with its speaker known.
    pub fn rewound(self) -> Self {
        if self.voiced_seconds == 0.0 {
            return Self::default();
        }
        Self { note: Some(self.mean), voiced_seconds: MEAN_SECONDS, next_frame: 0, ..self }
    }

    /// For more of the same speaker, in frames that are counted from zero again.
    pub fn restarted(self) -> Self {
        Self { next_frame: 0, ..self }
    }

    /// `intonation` is the melody's size, where 1 is the speaker's own.
    pub fn next(&mut self, sounding: Option<f32>, in_phrase: bool, intonation: f32, tick_seconds: f32) {
        let drift = (MONOTONE_DRIFT + HIDDEN_DRIFT * intonation.min(1.0)) * tick_seconds;
        let leap = if in_phrase { 2.0 * LEAP } else { LEAP };
        self.note = match self.note {
            _ if self.voiced_seconds == 0.0 => sounding.or(self.note),
            Some(note) if self.voiced_seconds > FIRST_SECONDS && (note - self.mean).abs() < leap => {
                Some(note + (self.mean - note).max(-drift).min(drift))
            }
            _ => Some(self.mean),
        };
    }
}
