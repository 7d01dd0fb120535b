//! All that a stretch of voice tells of its speaker, as sums that can be added and faded, and the [`Voice`] that
//! follows.

use super::forecast::{likely_median, lively_doubt};
use super::histogram::Histogram;
use super::length_odds::LengthOdds;
use super::long_term::{LongTerm, Tone};
use super::typical::{Typical, expected_tract_cm};
use crate::dsp::vector::TINY;

/// A voice sings if it holds notes for this share of its time, and for this long besides, as one "um" is no song.
const SUNG_SHARE: f32 = 0.3;
const SUNG_SECONDS: f32 = 0.35;

/// A speaker, as far as the engine knows one.
#[derive(Clone, Copy, Debug)]
pub struct Voice {
    /// The usual pitch, as a MIDI note number.
    pub note: f32,
    /// Where the usual pitch is likely to end up, once more has been heard.
    pub(super) likely_note: f32,
    /// How far the likely pitch is in doubt because the voice is lively.
    pub(super) doubt_semitones: f32,
    /// The length of the vocal tract.
    pub tract_cm: f32,
    /// The decibels by which each band differs from that of a typical voice of this pitch and tract.
    pub tone: Tone,
    /// How much voice all this rests on.
    pub seconds: f32,
    /// Whether the voice sings rather than speaks.
    pub sings: bool,
}

impl Voice {
    /// The likeliest speaker of a first sound at this pitch.
    pub(super) fn guessed(note: f32) -> Self {
        Self {
            note,
            likely_note: note,
            doubt_semitones: 0.0,
            tract_cm: expected_tract_cm(note),
            tone: Tone::default(),
            seconds: 0.0,
            sings: false,
        }
    }
}

#[derive(Clone, Copy, Default)]
pub struct Evidence {
    pub notes: Histogram,
    pub lengths: LengthOdds,
    pub long_term: LongTerm,
    /// How much of the voice was held notes.
    pub held_seconds: f32,
}

impl Evidence {
    /// How much voice there is.
    pub fn seconds(&self) -> f32 {
        self.notes.seconds
    }

    /// This evidence with that of an `older` stretch, which is faded so that it counts for at most `older_seconds`.
    pub fn with(mut self, older: &Self, older_seconds: f32) -> Self {
        let share = (older_seconds / (older.seconds() + TINY)).clamp(0.0, 1.0);
        self.notes.include(&older.notes, share);
        self.lengths.include(&older.lengths, share);
        self.long_term.include(&older.long_term, share);
        self.held_seconds += share * older.held_seconds;
        self
    }

    pub fn sings(&self) -> bool {
        self.held_seconds > SUNG_SHARE * self.seconds() + SUNG_SECONDS
    }

    /// The speaker. `None` without any voice.
    pub fn voice(&self) -> Option<Voice> {
        let note = self.notes.median()?;
        let tract_cm = self.lengths.tract_cm(note);
        let tone = self.long_term.tone(&Typical::of(note, tract_cm));
        let likely_note = likely_median(&self.notes, tract_cm).filter(|_| !self.sings()).unwrap_or(note);
        let doubt_semitones = lively_doubt(&self.notes)?;
        Some(Voice { note, likely_note, doubt_semitones, tract_cm, tone, seconds: self.seconds(), sings: self.sings() })
    }
}
