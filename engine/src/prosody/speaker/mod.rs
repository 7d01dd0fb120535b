//! The one model of the speaker: the pitch that is sounding, the phrase, and the pitch about which they speak.
//!
//! The rest of prosody asks [`Speaker`], and never the estimates behind it. The engine estimates the speaker's pitch in
//! three ways, because three jobs need different things:
//!
//! - [`mean_pitch`], over 8 s of voice, serves Intonation and Creak. It is cheap enough to run always, and is followed
//!   so slowly that a monotone holds still.
//! - [`median_pitch`], over 20 s of voice, serves Target and runs only for it. There any error transposes the whole
//!   voice, and outliers do not move a median.
//! - `analysis/pitch/recent_pitch.rs`, a mean over about 2 s, serves the tracker and the voicing rules. It is an input
//!   of the trained network, so it comes before any pitch is decided, and cannot change without new training.
//!
//! The mean and the median read frames through [`settled_frames`], and start afresh by the rules in [`change`].
//! [`pause`] says what counts as a pause, for all of prosody.

mod change;
mod mean_pitch;
mod median_pitch;
pub mod pause;
mod settled_frames;

use self::mean_pitch::MeanPitch;
use self::median_pitch::MedianPitch;
use self::pause::{PHRASE_END_SECONDS, PauseTimer};
use self::settled_frames::FrameCursor;
use crate::analysis::{Analysis, Frames};
use crate::dsp::note::note_of;
use crate::{Settings, Setup};

/// A pulse is planned up to this long before it sounds, so the coming voice's pitch is wanted that early.
const EARLY_SECONDS: f64 = 0.016;
/// How far ahead the choice of notes listens, where the latency allows. More ignores wider slips, and shorter notes.
const AHEAD_SECONDS: f64 = 0.024;
/// The newest part of the look-ahead, in which no pitch is known yet.
const UNKNOWN_SECONDS: f64 = 0.012;

/// What is known of the speaker at the place that is being played. Pitches are MIDI note numbers.
#[derive(Default)]
pub struct Speaker {
    /// The source's pitch, or `None` where it is unvoiced.
    pub note: Option<f32>,
    /// The source's pitch [`ahead_seconds`] later.
    pub coming_note: Option<f32>,
    /// The pitch that Target starts from: Usual Pitch if that is set, or else the median. `None` while Target is off.
    pub usual_note: Option<f32>,
    /// Whether a phrase starts in this tick.
    pub phrase_starts: bool,
    /// The source position of the latest phrase's start, unless a pause has ended it.
    phrase_start: Option<f64>,
    quiet: PauseTimer<f64>,
    mean: MeanPitch,
    mean_cursor: FrameCursor,
    median: MedianPitch,
    median_cursor: FrameCursor,
}

/// How far ahead of the place that is being played [`Speaker::coming_note`] is read.
pub fn ahead_seconds(setup: &Setup) -> f64 {
    (setup.look_ahead_samples() as f64 / setup.rate - UNKNOWN_SECONDS).clamp(0.0, AHEAD_SECONDS)
}

impl Speaker {
    /// Moves on by a tick, which plays the source from `position` at `speed`.
    pub fn next(&mut self, setup: &Setup, analysis: &Analysis, position: f64, speed: f64, settings: &Settings) {
        self.read_pitch(setup, analysis, position, speed);
        self.follow_phrase(setup, &analysis.frames, position, speed);
        self.listen(setup, &analysis.frames, settings);

        let (in_phrase, tick_seconds) = (self.phrase_start.is_some(), setup.tick_seconds() as f32);
        self.mean.next(self.note, in_phrase, settings.intonation / 100.0, tick_seconds);
        self.usual_note = if settings.needs_usual_pitch() {
            self.median.next(self.note, in_phrase, position, tick_seconds)
        } else {
            settings.has_target().then(|| note_of(settings.usual_pitch))
        };
    }

    /// Takes all the look-ahead there is into the mean, and into the median if `settings` need that.
    pub fn listen(&mut self, setup: &Setup, frames: &Frames, settings: &Settings) {
        self.mean_cursor.advance(setup, frames).for_each(|frame| self.mean.add(frame));
        if settings.needs_usual_pitch() {
            self.median_cursor.skip_played(setup, frames);
            self.median_cursor.advance(setup, frames).for_each(|frame| self.median.add(frame, setup.rate));
        }
    }

    /// The speaker's running mean pitch. `None` before any voice.
    pub fn mean_note(&self) -> Option<f32> {
        self.mean.note
    }

    /// Source samples from the phrase's start to `position`. In a pause there are none, ready for the next phrase.
    pub fn samples_into_phrase(&self, position: f64) -> f64 {
        self.phrase_start.map_or(0.0, |start| position - start)
    }

    /// Whether more of a recording would tell no more of the pitch that `settings` need of its first speaker.
    pub fn is_known(&self, settings: &Settings) -> bool {
        if settings.needs_usual_pitch() { self.median.is_known() } else { self.mean.is_known() }
    }

    /// The model for playing the same recording from its start, with its first speaker known.
    ///
    /// The mean listens to the recording again. The median goes on from where it was, so that no frame counts twice.
    pub fn rewound(&self) -> Self {
        let (mean, median) = (self.mean.rewound(), self.median.rewound());
        Self { mean, median, median_cursor: self.median_cursor, ..Self::default() }
    }

    /// The model for more of the same speaker, in frames that are counted from zero again.
    pub fn restarted(&self) -> Self {
        Self { mean: self.mean, median: self.median.restarted(), ..Self::default() }
    }

    fn read_pitch(&mut self, setup: &Setup, analysis: &Analysis, position: f64, speed: f64) {
        let (frames, epochs) = (&analysis.frames, &analysis.epochs);
        let period = epochs.bracket(position).and_then(|bracket| epochs.period_at(bracket.number, position));
        let early_period =
            || Some(frames.at(position + EARLY_SECONDS * setup.rate).period.into()).filter(|period| *period > 0.0);
        self.note = period.or_else(early_period).map(|period| note_of((setup.rate / period) as f32));
        let ahead_samples = (ahead_seconds(setup) * setup.rate * speed).max(frames.hop);
        self.coming_note = frames.at(position + ahead_samples).note(setup.rate);
    }

    fn follow_phrase(&mut self, setup: &Setup, frames: &Frames, position: f64, speed: f64) {
        let frame = frames.at(position);
        self.quiet.next(frame.is_quiet(), setup.tick_seconds() * speed);
        if self.quiet.exceeds(PHRASE_END_SECONDS) {
            self.phrase_start = None;
        }
        self.phrase_starts = self.phrase_start.is_none() && frame.is_voiced() && !frame.is_quiet();
        if self.phrase_starts {
            self.phrase_start = Some(position);
        }
    }
}
