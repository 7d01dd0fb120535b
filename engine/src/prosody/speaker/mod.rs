//! What the speaker is doing at the place that is being played: pitch, usual pitch, and phrases.

pub mod mean_pitch;
pub mod median_pitch;

use self::mean_pitch::Centre;
use crate::Setup;
use crate::analysis::Analysis;
use crate::dsp::note::note_of;
use crate::prosody::plan::Timing;

/// A pulse is planned up to this long before it sounds, so the coming voice's pitch is wanted that early.
const EARLY_SECONDS: f64 = 0.016;
/// How far ahead the choice of notes listens, where the latency allows. More ignores wider slips, and shorter notes.
const AHEAD_SECONDS: f64 = 0.024;
/// The newest part of the look-ahead, in which no pitch is known yet.
const UNKNOWN_SECONDS: f64 = 0.012;
/// A quiet stretch this long ends a phrase.
const PAUSE_SECONDS: f64 = 0.25;

#[derive(Clone, Copy, Default)]
pub struct Speaker {
    /// The source's pitch, or `None` where it is unvoiced.
    pub note: Option<f32>,
    /// The same, [`ahead_seconds`] later.
    pub coming: Option<f32>,
    pub centre: Centre,
    /// Whether a phrase starts in this tick.
    pub phrase_starts: bool,
    /// The source position of the latest phrase's start, unless a pause has ended it.
    phrase: Option<f64>,
    quiet_seconds: f64,
}

pub fn ahead_seconds(setup: &Setup) -> f64 {
    (setup.look_ahead_samples() as f64 / setup.rate - UNKNOWN_SECONDS).clamp(0.0, AHEAD_SECONDS)
}

impl Speaker {
    pub fn next(&mut self, setup: &Setup, analysis: &Analysis, timing: &Timing, intonation: f32) {
        let (frames, position, tick_seconds) = (&analysis.frames, timing.position, setup.tick_seconds());
        let frame = frames.at(position);
        let epochs = &analysis.epochs;
        let period = epochs.bracket(position).and_then(|bracket| epochs.period_at(bracket.number, position));
        let coming =
            || Some(frames.at(position + EARLY_SECONDS * setup.rate).period.into()).filter(|period| *period > 0.0);
        self.note = period.or_else(coming).map(|period| note_of((setup.rate / period) as f32));
        let ahead = frames.at(position + (ahead_seconds(setup) * setup.rate * timing.speed).max(frames.hop));
        self.coming = ahead.is_voiced().then(|| note_of(setup.rate as f32 / ahead.period));

        self.quiet_seconds = if frame.is_quiet() { self.quiet_seconds + tick_seconds * timing.speed } else { 0.0 };
        if self.quiet_seconds > PAUSE_SECONDS {
            self.phrase = None;
        }
        self.phrase_starts = self.phrase.is_none() && frame.is_voiced() && !frame.is_quiet();
        if self.phrase_starts {
            self.phrase = Some(position);
        }

        self.centre.listen(setup, analysis);
        self.centre.next(self.note, self.phrase.is_some(), intonation, tick_seconds as f32);
    }

    pub fn is_in_phrase(&self) -> bool {
        self.phrase.is_some()
    }

    /// Source samples since the phrase started. In a pause it is zero, ready for the next.
    pub fn into_phrase(self, position: f64) -> f64 {
        self.phrase.map_or(0.0, |start| position - start)
    }
}
