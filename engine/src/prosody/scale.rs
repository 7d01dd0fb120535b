//! Splits a melody into its notes and their detail, and finds the degree of a scale that each note means.

use crate::Settings;

/// The mean is taken over this long: half a cycle of vibrato. Longer lets more of it through, and changes note later.
const MEAN_SECONDS: f32 = 0.09;
/// A pitch this many semitones from the mean is a new note, and no ornament.
const NEW_NOTE: f32 = 1.4;
/// Semitones by which another degree must be nearer to take over, so that a pitch between two does not flutter.
const HYSTERESIS: f32 = 0.5;

#[derive(Clone, Copy, Default)]
pub struct NoteFinder {
    /// The pitch without its vibrato and micro-prosody. It outlasts the voicing.
    pub mean: Option<f32>,
    note_seconds: f32,
    voiced_ticks: u32,
    degree: Option<i32>,
}

impl NoteFinder {
    pub fn next(&mut self, note: Option<f32>, tick_seconds: f32) {
        let Some(note) = note else { return (self.note_seconds, self.voiced_ticks) = (0.0, 0) };
        self.voiced_ticks = self.voiced_ticks.saturating_add(1);
        let mean = self.mean.unwrap_or(note);
        // A new note's mean starts afresh, and settles as the note goes on.
        let age = if (note - mean).abs() > NEW_NOTE { 0.0 } else { self.note_seconds };
        self.note_seconds = (age + tick_seconds).min(MEAN_SECONDS);
        self.mean = Some(mean + (note - mean) * tick_seconds / self.note_seconds);
    }

    /// Whether the voicing began in this tick.
    pub fn is_new(&self) -> bool {
        self.voiced_ticks == 1
    }

    pub fn degree(&mut self, settings: &Settings) -> Option<f32> {
        let mean = self.mean?;
        // The first guess at a new note is not held on to.
        let loyalty = HYSTERESIS * (self.note_seconds / MEAN_SECONDS).powi(2);
        let allowed = |note: &i32| settings.scale.steps().contains(&(note - settings.key as i32).rem_euclid(12));
        let distance = |note: i32| (note as f32 - mean).abs() - if self.degree == Some(note) { loyalty } else { 0.0 };
        let near = mean as i32 - 3..=mean as i32 + 4;
        self.degree = near.filter(allowed).min_by(|&one, &other| distance(one).total_cmp(&distance(other)));
        self.degree.map(|note| note as f32)
    }
}
