//! Splits a melody into its notes and their detail, and finds the degree of a scale that each note means.
//!
//! The degree changes when the pitch, without its vibrato, has *moved* to another. One that only lies near the border
//! does not flutter across it. The choice reads the pitch a little ahead of what is played, by a time that the latency
//! fixes. Pitches are MIDI note numbers, and so is a *degree*: it is the pitch of one of the allowed notes.

use super::note_mean::{DETAIL_SECONDS, NoteMean};
use super::note_set::NoteSet;
use super::vibrato_detector::VibratoDetector;
use crate::prosody::plan::Melody;

/// A pitch this far from the mean is a new note, and no ornament.
const NEW_NOTE_SEMITONES: f32 = 1.4;
/// The *sung* pitch, where a note is being held, is the mean over this long.
const SUNG_SECONDS: f32 = 0.3;
/// A pitch this far from the sung one has moved. Like the two margins below, it shrinks with a step under a semitone.
const MOVED_SEMITONES: f32 = 0.4;
/// How far past the border between two degrees a pitch that has moved must be.
const MOVED_MARGIN_SEMITONES: f32 = 0.08;
/// How far past the border a pitch that has only drifted must be.
const DRIFTED_MARGIN_SEMITONES: f32 = 0.14;
/// How long after the pitch has crossed a border the degree changes. Less takes more slips for notes.
const LATE_SECONDS: f32 = 0.018;
/// For this long after a change of degree, a pitch that goes on the same way is still moving. So a slide that ends a
/// little past a border does not stick on the degree before.
const SLIDING_SECONDS: f32 = 0.04;

/// The pitch in one tick, now and a little ahead. `None` is unvoiced.
#[derive(Clone, Copy)]
pub struct HeardPitch {
    pub now: Option<f32>,
    /// The pitch as it will be `ahead_seconds` later.
    pub coming: Option<f32>,
    pub ahead_seconds: f32,
}

impl HeardPitch {
    /// These pitches as `melody` changes them.
    pub fn through(self, melody: Melody) -> Self {
        let [now, coming] = [self.now, self.coming].map(|note| Some(melody.note(note?)));
        Self { now, coming, ..self }
    }
}

#[derive(Clone, Copy, Default)]
pub struct NoteFinder {
    /// The pitch without its detail.
    mean: NoteMean,
    voiced_ticks: u32,
    /// `None` while the coming sound is unvoiced.
    vibrato: Option<VibratoDetector>,
    /// Where the present note is being held.
    sung: NoteMean,
    /// How long the pitch has been with another degree: positive above, and negative below.
    away_seconds: f32,
    /// What is left of [`SLIDING_SECONDS`], with the sign of the last change.
    sliding_seconds: f32,
    /// The allowed note that was chosen last.
    degree: Option<f32>,
}

impl NoteFinder {
    pub fn next(&mut self, heard: HeardPitch, tick_seconds: f32) {
        self.vibrato = heard.coming.map(|note| {
            let mut vibrato = self.vibrato.unwrap_or(VibratoDetector::new(note));
            vibrato.next(note, tick_seconds);
            vibrato
        });
        let Some(note) = heard.now else {
            self.mean.restart();
            self.voiced_ticks = 0;
            return;
        };
        self.voiced_ticks = self.voiced_ticks.saturating_add(1);
        let note = self.middle().unwrap_or(note);
        if (note - self.mean.value).abs() > NEW_NOTE_SEMITONES {
            self.mean.restart();
        }
        self.mean.next(note, DETAIL_SECONDS, tick_seconds);
    }

    /// The pitch without its vibrato and micro-prosody, which is held after the voicing ends.
    pub fn mean(&self) -> f32 {
        self.mean.value
    }

    /// The middle of the vibrato, while there is one.
    pub fn middle(&self) -> Option<f32> {
        self.vibrato?.middle()
    }

    /// Whether there is a vibrato whose middle is sure.
    pub fn has_even_vibrato(&self) -> bool {
        self.vibrato.is_some_and(|vibrato| vibrato.is_even())
    }

    /// Whether the voicing began in this tick.
    pub fn is_voice_onset(&self) -> bool {
        self.voiced_ticks == 1
    }

    /// Whether the pitch has moved to another degree, which is not believed yet.
    pub fn is_leaving(&self) -> bool {
        self.away_seconds != 0.0
    }

    /// The note of `notes` that the voice means. It is held through unvoiced sound, and is `None` before any voice.
    pub fn degree(&mut self, heard: HeardPitch, notes: &NoteSet, tick_seconds: f32) -> Option<f32> {
        let coming = self.middle().or(heard.coming);
        let Some(note) = coming.or(heard.now.filter(|_| self.is_voice_onset())) else {
            self.sung.restart();
            (self.away_seconds, self.sliding_seconds) = (0.0, 0.0);
            return self.degree;
        };
        let sung = self.sung.next(note, SUNG_SECONDS, tick_seconds);
        let Some(degree) = self.degree.filter(|&degree| notes.nearest(degree) == degree) else {
            return Some(*self.degree.insert(notes.nearest(note)));
        };

        // Distances are measured in steps of the scale, of at most a semitone.
        let step_to = |other: f32| if other == degree { 1.0 } else { (other - degree).abs().min(1.0) };
        let past_border = |note: f32| {
            let nearest = notes.nearest(note);
            0.5 * ((note - degree).abs() - (note - nearest).abs()) / step_to(nearest)
        };
        let side = (note - degree).signum();
        self.sliding_seconds -= self.sliding_seconds.clamp(-tick_seconds, tick_seconds);
        let goes_on = self.away_seconds * side > 0.0 || self.sliding_seconds * side > 0.0;
        let has_moved = goes_on || (note - sung).abs() > MOVED_SEMITONES * step_to(notes.nearest(note));
        let is_away = has_moved && past_border(note) > MOVED_MARGIN_SEMITONES;
        self.away_seconds = if is_away { side * ((self.away_seconds * side).max(0.0) + tick_seconds) } else { 0.0 };
        let has_drifted = !is_away && past_border(sung).min(past_border(note)) > DRIFTED_MARGIN_SEMITONES;
        let is_onset = self.sung.seconds < LATE_SECONDS + heard.ahead_seconds || heard.now.is_none();

        if self.away_seconds.abs() > LATE_SECONDS + heard.ahead_seconds || has_drifted || (is_away && is_onset) {
            // The new degree is the one nearest to the coming pitch, unless the voice is sliding. A slide has the present
            // pitch past the same border and not far behind, and then that decides, so the tuning does not run ahead.
            let now = heard.now.filter(|&now| coming == heard.coming && !is_onset && past_border(now) > 0.0);
            let note = now
                .filter(|now| (note - now).abs() < NEW_NOTE_SEMITONES && (now - degree) * side > 0.0)
                .unwrap_or(note);
            self.degree = Some(notes.nearest(note));
            self.sung = NoteMean { value: note, seconds: self.sung.seconds.min(DETAIL_SECONDS) };
            self.sliding_seconds = if has_drifted { 0.0 } else { side * SLIDING_SECONDS };
            self.away_seconds = 0.0;
        }
        self.degree
    }
}
