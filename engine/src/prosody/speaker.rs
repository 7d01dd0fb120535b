//! What the speaker is doing at the place that is being played: pitch, usual pitch, and phrases.

use super::plan::{Timing, note_of};
use crate::Setup;
use crate::analysis::Analysis;

/// A pulse is planned up to this long before it sounds, so the coming voice's pitch is wanted that early.
const EARLY_SECONDS: f64 = 0.016;
/// A quiet stretch this long ends a phrase.
const PAUSE_SECONDS: f64 = 0.25;
/// The usual pitch is the mean over about this much voiced sound.
const MEAN_SECONDS: f32 = 8.0;
/// Until this much is known, the centre follows the mean freely.
const FIRST_SECONDS: f32 = 0.3;
/// After that it creeps, at this many semitones a second, or a monotone would wander.
const CENTRE_DRIFT: f32 = 0.05;
/// It leaps to a mean that is this far off in a pause, or twice as far within a phrase: that is another speaker.
const CENTRE_LEAP: f32 = 3.0;
/// Only frames this clear count toward the mean. Lower lets creak pull it down.
const MEAN_CLARITY: f32 = 0.7;
/// The newest frames are left out of it, as the tracker often revises them.
const UNSETTLED_FRAMES: i64 = 4;
/// −20 dB. What was heard before a voice this much louder was hum or talk in the background.
const BACKGROUND: f32 = 0.01;

#[derive(Clone, Copy, Default)]
pub struct Speaker {
    /// The source's pitch, or `None` where it is unvoiced.
    pub note: Option<f32>,
    /// The pitch about which the melody moves.
    pub centre: Option<f32>,
    /// Whether a phrase starts in this tick.
    pub phrase_starts: bool,
    /// The source position of the latest phrase's start, unless a pause has ended it.
    phrase: Option<f64>,
    quiet_seconds: f64,
    mean: f32,
    mean_power: f32,
    voiced_seconds: f32,
    next_frame: i64,
}

impl Speaker {
    pub fn next(&mut self, setup: &Setup, analysis: &Analysis, timing: &Timing) {
        let (frames, position, tick_seconds) = (&analysis.frames, timing.position, setup.tick_seconds());
        let frame = frames.at(position);
        let epochs = &analysis.epochs;
        let period = epochs.bracket(position).and_then(|bracket| epochs.period_at(bracket.number, position));
        let coming =
            || Some(frames.at(position + EARLY_SECONDS * setup.rate).period.into()).filter(|period| *period > 0.0);
        self.note = period.or_else(coming).map(|period| note_of((setup.rate / period) as f32));

        self.quiet_seconds = if frame.is_quiet() { self.quiet_seconds + tick_seconds * timing.speed } else { 0.0 };
        if self.quiet_seconds > PAUSE_SECONDS {
            self.phrase = None;
        }
        self.phrase_starts = self.phrase.is_none() && frame.is_voiced() && !frame.is_quiet();
        if self.phrase_starts {
            self.phrase = Some(position);
        }

        // The mean takes in all the look-ahead there is.
        while self.next_frame < frames.journal.end() - UNSETTLED_FRAMES {
            let frame = frames.get(self.next_frame);
            if frame.clarity > MEAN_CLARITY && !frame.faint {
                let seconds = (frames.hop / setup.rate) as f32;
                if self.mean_power < BACKGROUND * frame.power && self.voiced_seconds < MEAN_SECONDS {
                    self.voiced_seconds = 0.0;
                }
                self.voiced_seconds = (self.voiced_seconds + seconds).min(MEAN_SECONDS);
                self.mean += (note_of(setup.rate as f32 / frame.period) - self.mean) * seconds / self.voiced_seconds;
                self.mean_power += (frame.power - self.mean_power) * seconds / self.voiced_seconds;
            }
            self.next_frame += 1;
        }
        let drift = CENTRE_DRIFT * tick_seconds as f32;
        let leap = if self.phrase.is_some() { 2.0 * CENTRE_LEAP } else { CENTRE_LEAP };
        self.centre = match self.centre {
            _ if self.voiced_seconds == 0.0 => self.note.or(self.centre),
            Some(centre) if self.voiced_seconds > FIRST_SECONDS && (centre - self.mean).abs() < leap => {
                Some(self.mean.clamp(centre - drift, centre + drift))
            }
            _ => Some(self.mean),
        };
    }

    /// Source samples since the phrase started. In a pause it is zero, ready for the next.
    pub fn into_phrase(self, position: f64) -> f64 {
        self.phrase.map_or(0.0, |start| position - start)
    }
}
