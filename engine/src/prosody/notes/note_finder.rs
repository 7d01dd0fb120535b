//! Splits a melody into its notes and their detail, and finds the degree of a scale that each note means.
//!
//! The degree changes when the pitch, without its vibrato, has *moved* to another. One that only lies near the border
//! does not flutter across it. The pitch is heard a fixed time ahead, whatever it does.

use super::note_set::NoteSet;
use super::vibrato_detector::Swing;
use crate::prosody::plan::Melody;

/// Detail is what the pitch does about its mean over this long. Longer keeps more of it, and corrects later.
pub const MEAN_SECONDS: f32 = 0.09;
/// A pitch this many semitones from the mean is a new note, and no ornament.
const NEW_NOTE: f32 = 1.4;
/// Where a note is being sung is the mean over this long.
const SUNG_SECONDS: f32 = 0.3;
/// A pitch this many semitones from there has moved.
const MOVED: f32 = 0.4;
/// How far past the border between two degrees a pitch must be: one that has moved, and one that has drifted.
/// This and [`MOVED`] shrink with a step of less than a semitone.
const PAST_BORDER: [f32; 2] = [0.08, 0.14];
/// How long after the pitch has crossed it the degree changes. Less takes more slips for notes.
const LATE_SECONDS: f32 = 0.018;
/// For this long after a change of degree, a pitch that goes on the same way is still moving. So a slide that ends a
/// little past a border does not stick on the degree before.
const SLIDING_SECONDS: f32 = 0.04;

/// A mean that starts afresh with each note, and settles as the note goes on.
#[derive(Clone, Copy, Default)]
pub struct Mean {
    pub value: f32,
    seconds: f32,
}

impl Mean {
    pub fn restart(&mut self) {
        self.seconds = 0.0;
    }

    pub fn next(&mut self, note: f32, longest_seconds: f32, tick_seconds: f32) -> f32 {
        self.seconds = (self.seconds + tick_seconds).min(longest_seconds);
        self.value += (note - self.value) * tick_seconds / self.seconds;
        self.value
    }
}

/// The melody in one tick. `None` is unvoiced.
#[derive(Clone, Copy)]
pub struct Heard {
    pub now: Option<f32>,
    /// As it will be `ahead_seconds` later.
    pub coming: Option<f32>,
    pub ahead_seconds: f32,
}

impl Heard {
    /// What `melody` makes of it.
    pub fn through(self, melody: Melody) -> Self {
        let [now, coming] = [self.now, self.coming].map(|note| Some(melody.note(note?)));
        Self { now, coming, ..self }
    }
}

#[derive(Clone, Copy, Default)]
pub struct NoteFinder {
    mean: Mean,
    voiced_ticks: u32,
    swing: Option<Swing>,
    sung: Mean,
    /// How long the pitch has been with another degree: positive above, and negative below.
    away_seconds: f32,
    /// What is left of [`SLIDING_SECONDS`], with the sign of the last change.
    sliding_seconds: f32,
    degree: Option<f32>,
}

impl NoteFinder {
    pub fn next(&mut self, heard: Heard, tick_seconds: f32) {
        self.swing = heard.coming.map(|note| {
            let mut swing = self.swing.unwrap_or(Swing::new(note));
            swing.next(note, tick_seconds);
            swing
        });
        let Some(note) = heard.now else {
            self.mean.restart();
            self.voiced_ticks = 0;
            return;
        };
        self.voiced_ticks = self.voiced_ticks.saturating_add(1);
        let note = self.middle().unwrap_or(note);
        if (note - self.mean.value).abs() > NEW_NOTE {
            self.mean.restart();
        }
        self.mean.next(note, MEAN_SECONDS, tick_seconds);
    }

    /// The pitch without its vibrato and micro-prosody. It outlasts the voicing.
    pub fn mean(&self) -> f32 {
        self.mean.value
    }

    /// The middle of the vibrato, while there is one.
    pub fn middle(&self) -> Option<f32> {
        self.swing?.middle()
    }

    /// Whether there is a vibrato whose middle is sure.
    pub fn has_even_vibrato(&self) -> bool {
        self.swing.is_some_and(|swing| swing.is_even())
    }

    /// Whether the voicing began in this tick.
    pub fn is_new(&self) -> bool {
        self.voiced_ticks == 1
    }

    /// Whether the pitch has moved to another degree, which is not believed yet.
    pub fn is_leaving(&self) -> bool {
        self.away_seconds != 0.0
    }

    pub fn degree(&mut self, heard: Heard, notes: &NoteSet, tick_seconds: f32) -> Option<f32> {
        let coming = self.middle().or(heard.coming);
        let Some(note) = coming.or(heard.now.filter(|_| self.is_new())) else {
            self.sung.restart();
            (self.away_seconds, self.sliding_seconds) = (0.0, 0.0);
            return self.degree;
        };
        let sung = self.sung.next(note, SUNG_SECONDS, tick_seconds);
        let Some(degree) = self.degree.filter(|&degree| notes.nearest(degree) == degree) else {
            return Some(*self.degree.insert(notes.nearest(note)));
        };
        let step_to = |other: f32| if other == degree { 1.0 } else { (other - degree).abs().min(1.0) };
        let past_border = |note: f32| {
            let nearest = notes.nearest(note);
            0.5 * ((note - degree).abs() - (note - nearest).abs()) / step_to(nearest)
        };
        let side = (note - degree).signum();
        self.sliding_seconds -= self.sliding_seconds.clamp(-tick_seconds, tick_seconds);
        let goes_on = self.away_seconds * side > 0.0 || self.sliding_seconds * side > 0.0;
        let has_moved = goes_on || (note - sung).abs() > MOVED * step_to(notes.nearest(note));
        let is_away = has_moved && past_border(note) > PAST_BORDER[0];
        self.away_seconds = if is_away { side * ((self.away_seconds * side).max(0.0) + tick_seconds) } else { 0.0 };
        let has_drifted = !is_away && past_border(sung).min(past_border(note)) > PAST_BORDER[1];
        let starts = self.sung.seconds < LATE_SECONDS + heard.ahead_seconds || heard.now.is_none();
        if self.away_seconds.abs() > LATE_SECONDS + heard.ahead_seconds || has_drifted || (is_away && starts) {
            // In a slide, the pitch is not yet where it will be.
            let now = heard.now.filter(|&now| coming == heard.coming && !starts && past_border(now) > 0.0);
            let note = now.filter(|now| (note - now).abs() < NEW_NOTE && (now - degree) * side > 0.0).unwrap_or(note);
            self.degree = Some(notes.nearest(note));
            self.sung = Mean { value: note, seconds: self.sung.seconds.min(MEAN_SECONDS) };
            self.sliding_seconds = if has_drifted { 0.0 } else { side * SLIDING_SECONDS };
            self.away_seconds = 0.0;
        }
        self.degree
    }
}
