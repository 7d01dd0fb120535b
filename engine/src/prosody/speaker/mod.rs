//! The one model of the speaker: their usual pitch, the length of their tract, their tone, and where their phrases
//! start.
//!
//! ```text
//! frames → ear → evidence → memory → turns → applied → Target, Target Tract, Target Tone
//!    └───→ mean_pitch ← (a new turn) ───────────────→ Intonation, Creak
//! ```
//!
//! The rest of prosody reads [`Speaker`], and never the estimates behind it. All but the mean run only while a target
//! or Intonation needs them. [`evidence`] sums up voiced sound, [`change`] says when it is someone else's, and
//! [`applied`] keeps what follows from being heard to move.
//!
//! The speaker's pitch is estimated in three ways, because three jobs need different things:
//!
//! - The median over 20 s of voice serves Target. There any error transposes the whole voice, and outliers do not move
//!   a median.
//! - [`mean_pitch`], over 8 s of voice, serves Intonation and Creak. It is cheap enough to run always, and is followed
//!   so slowly that a monotone holds still.
//! - `analysis/pitch/recent_pitch.rs`, a mean over about 2 s, serves the tracker and the voicing rules. It is an input
//!   of the trained network, so it comes before any pitch is decided, and cannot change without new training.
//!
//! [`pause`] says what counts as a pause, for all of prosody.

mod applied;
mod change;
mod ear;
mod evidence;
mod forecast;
mod held_notes;
mod histogram;
mod length_odds;
pub mod long_term;
mod mean_pitch;
mod memory;
pub mod pause;
mod settled_frames;
mod turns;
pub mod typical;

use self::applied::Applied;
pub use self::ear::{Ear, SpeakerMeter};
pub use self::evidence::Voice;
pub use self::mean_pitch::LEAST_CLARITY;
use self::mean_pitch::{Circumstances, MeanPitch};
use self::pause::{PHRASE_END_SECONDS, PauseTimer};
use self::settled_frames::FrameCursor;
use self::turns::Turns;
use crate::analysis::front_end::FrontEnd;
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
#[derive(Clone, Default)]
pub struct Speaker {
    /// The source's pitch, or `None` where it is unvoiced.
    pub note: Option<f32>,
    /// The source's pitch [`ahead_seconds`] later.
    pub coming_note: Option<f32>,
    /// The pitch that Target starts from: Usual Pitch if that is set, or else the median. `None` while Target is off.
    pub usual_note: Option<f32>,
    /// The tract that Target Tract starts from. `None` while that is off, or the speaker is unknown.
    pub usual_tract_cm: Option<f32>,
    /// Whether a phrase starts in this tick.
    pub phrase_starts: bool,
    /// The source position of the latest phrase's start, unless a pause has ended it.
    phrase_start: Option<f64>,
    quiet: PauseTimer<f64>,
    mean: MeanPitch,
    mean_cursor: FrameCursor,
    turns: Turns,
    turns_cursor: FrameCursor,
    applied: Applied,
}

/// How far ahead of the place that is being played [`Speaker::coming_note`] is read.
pub fn ahead_seconds(setup: &Setup) -> f64 {
    (setup.look_ahead_samples() as f64 / setup.rate - UNKNOWN_SECONDS).clamp(0.0, AHEAD_SECONDS)
}

impl Speaker {
    /// Moves on by a tick, which plays the source from `position` at `speed`. Call [`listen`](Self::listen) first.
    pub fn next(&mut self, setup: &Setup, analysis: &Analysis, position: f64, speed: f64, settings: &Settings) {
        let epochs = &analysis.epochs;
        let period = epochs.bracket(position).and_then(|bracket| epochs.period_at(bracket.number, position));
        self.next_with_period(setup, &analysis.frames, period, position, speed, settings);
    }

    /// Moves on as [`next`](Self::next) does, given the `period` at `position` in place of the epochs.
    pub fn next_with_period(
        &mut self,
        setup: &Setup,
        frames: &Frames,
        period: Option<f64>,
        position: f64,
        speed: f64,
        settings: &Settings,
    ) {
        self.read_pitch(setup, frames, period, position, speed);
        self.follow_phrase(setup, frames, position, speed);

        let (tick_seconds, turn) = (setup.tick_seconds() as f32, self.applied.turn);
        if settings.listens_to_speaker() {
            self.applied.next(setup, self.turns.at(position), self.note, frames, position);
        }
        let heard = self.applied.voice.as_ref().filter(|_| settings.listens_to_speaker());
        if let Some(voice) = heard.filter(|_| self.applied.turn != turn) {
            self.mean.start_from(voice);
        }
        let (intonation, sings) = (settings.intonation / 100.0, heard.is_some_and(|voice| voice.sings));
        let in_phrase = self.phrase_start.is_some();
        self.mean.next(Circumstances { sounding: self.note, intonation, in_phrase, sings }, tick_seconds);
        self.usual_note = settings.has_target().then(|| self.own_note(settings)).flatten();
        self.usual_tract_cm = settings.has_target_tract().then(|| self.own_tract_cm(settings)).flatten();
    }

    /// Takes all the look-ahead there is into the mean, and into the rest of the model if `settings` need that.
    pub fn listen(&mut self, setup: &Setup, ear: &mut Ear, front_end: &FrontEnd, settings: &Settings) {
        let frames = &front_end.analysis.frames;
        self.mean_cursor.advance(setup, frames).for_each(|frame| self.mean.add(frame));
        if settings.listens_to_speaker() {
            self.turns_cursor.skip_played(setup, frames);
            ear.listen(setup, front_end, settings.is_guided(), &mut self.turns_cursor, &mut self.turns);
        }
    }

    /// Listens as [`listen`](Self::listen) does where only the `frames` are known, and so nothing of the tract or tone.
    pub fn listen_to_pitch(&mut self, setup: &Setup, frames: &Frames, settings: &Settings) {
        self.mean_cursor.advance(setup, frames).for_each(|frame| self.mean.add(frame));
        if settings.listens_to_speaker() {
            self.turns_cursor.skip_played(setup, frames);
            self.turns_cursor.advance(setup, frames).for_each(|frame| self.turns.add(frame, setup.rate, |_| None));
        }
    }

    /// The speaker's usual pitch: Usual Pitch if that is set, or else the median.
    pub fn own_note(&self, settings: &Settings) -> Option<f32> {
        settings.given_pitch_hertz().map(note_of).or(self.applied.voice.as_ref().map(|voice| voice.note))
    }

    /// The length of the speaker's tract: Usual Tract if that is set, or else the measured one.
    pub fn own_tract_cm(&self, settings: &Settings) -> Option<f32> {
        settings.given_tract_cm().or(self.applied.voice.as_ref().map(|voice| voice.tract_cm))
    }

    /// The speaker's tone: Usual Tone if that is set, or else the measured one.
    pub fn own_tone(&self, settings: &Settings) -> Option<long_term::Tone> {
        settings.given_tone().or(self.applied.voice.as_ref().map(|voice| voice.tone))
    }

    /// The speaker's running mean pitch. `None` before any voice.
    pub fn mean_note(&self) -> Option<f32> {
        self.mean.note
    }

    /// Source samples from the phrase's start to `position`. In a pause there are none, ready for the next phrase.
    pub fn samples_into_phrase(&self, position: f64) -> f64 {
        self.phrase_start.map_or(0.0, |start| position - start)
    }

    /// Whether more of a recording would tell no more of what `settings` need of its first speaker.
    pub fn is_known(&self, settings: &Settings) -> bool {
        self.turns.knows_first() || !settings.has_target_to_find() && self.mean.is_known()
    }

    /// The model for playing the same recording from its start, with its first speaker known.
    ///
    /// The mean listens to the recording again. The turns go on from where they were, so that no frame counts twice.
    pub fn rewound(&self) -> Self {
        Self {
            mean: self.mean.rewound(),
            turns: self.turns.clone(),
            turns_cursor: self.turns_cursor,
            ..Self::default()
        }
    }

    /// The model for more of the same speaker, in frames that are counted from zero again.
    pub fn restarted(&self) -> Self {
        Self { mean: self.mean, turns: self.turns.restarted(), applied: self.applied, ..Self::default() }
    }

    fn read_pitch(&mut self, setup: &Setup, frames: &Frames, period: Option<f64>, position: f64, speed: f64) {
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
