//! One note in a preset's text. A key that would change nothing is left out.

use std::fmt::Write;
use std::ops::RangeInclusive;

use epiglot_engine::internal::{HarmonyEdit, MOST_DELAY_SECONDS, Note, NoteEdit, NoteTiming};
use serde::Deserialize;

/// A note as TOML spells it. One with a `shift` is set by hand.
#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a note such as { at = [120, 165], shift = -0.4 }")]
pub struct NoteTable {
    /// The first slot, and the one after the last.
    at: [u32; 2],
    shift: Option<f32>,
    tilt: Option<f32>,
    accent: Option<f32>,
    drift: Option<f32>,
    vibrato: Option<f32>,
    slide: Option<f32>,
    level: Option<f32>,
    sibilants: Option<f32>,
    tract: Option<f32>,
    delay: Option<[f32; 2]>,
    repay: Option<f32>,
    #[serde(default)]
    steps: [i8; 3],
    #[serde(default)]
    silent: [bool; 3],
}

impl NoteTable {
    /// The note. An error names the value that is out of range.
    pub fn note(&self) -> Result<Note, String> {
        let held = |key: &str, value: Option<f32>, usual: f32, range: RangeInclusive<f32>| match value {
            Some(value) if !range.contains(&value) => {
                Err(format!("{key} = {value} is outside {} to {}", range.start(), range.end()))
            }
            _ => Ok(value.unwrap_or(usual)),
        };
        let timing = |[start, end]: [f32; 2]| {
            let delay_seconds = [
                held("delay", Some(start), 0.0, NoteTiming::DELAY_SECONDS)?,
                held("delay", Some(end), 0.0, NoteTiming::DELAY_SECONDS)?,
            ];
            held("repay", self.repay, 0.0, 0.0..=MOST_DELAY_SECONDS)
                .map(|repay_seconds| NoteTiming { delay_seconds, repay_seconds })
        };
        let edit = NoteEdit {
            is_by_hand: [self.shift, self.tilt, self.accent, self.drift, self.vibrato, self.slide] != [None; 6],
            shift_semitones: held("shift", self.shift, 0.0, NoteEdit::SEMITONES)?,
            tilt_semitones: held("tilt", self.tilt, 0.0, NoteEdit::SEMITONES)?,
            accent_semitones: held("accent", self.accent, 0.0, NoteEdit::SEMITONES)?,
            drift_ratio: held("drift", self.drift, 1.0, NoteEdit::RATIOS)?,
            vibrato_ratio: held("vibrato", self.vibrato, 1.0, NoteEdit::RATIOS)?,
            slide_ratio: held("slide", self.slide, 1.0, NoteEdit::RATIOS)?,
            level_db: held("level", self.level, 0.0, NoteEdit::DECIBELS)?,
            sibilants_db: held("sibilants", self.sibilants, 0.0, NoteEdit::DECIBELS)?,
            formant_semitones: held("tract", self.tract, 0.0, NoteEdit::FORMANT_SEMITONES)?,
            timing: self.delay.map(timing).transpose()?,
            harmonies: std::array::from_fn(|voice| HarmonyEdit {
                steps: self.steps[voice],
                is_silent: self.silent[voice],
            }),
        };
        Ok(Note { slots: self.at[0].into()..self.at[1].into(), edit })
    }
}

/// The note as one line of a passage's `notes`.
pub fn note_line(Note { slots, edit }: &Note) -> String {
    let mut line = format!("{{ at = [{}, {}]", slots.start, slots.end);
    let mut add = |key: &str, value: &dyn std::fmt::Debug, matters: bool| {
        if matters {
            _ = write!(line, ", {key} = {value:?}");
        }
    };
    add("shift", &edit.shift_semitones, edit.is_by_hand);
    for (key, value, usual) in [
        ("tilt", edit.tilt_semitones, 0.0),
        ("accent", edit.accent_semitones, 0.0),
        ("drift", edit.drift_ratio, 1.0),
        ("vibrato", edit.vibrato_ratio, 1.0),
        ("slide", edit.slide_ratio, 1.0),
        ("level", edit.level_db, 0.0),
        ("sibilants", edit.sibilants_db, 0.0),
        ("tract", edit.formant_semitones, 0.0),
    ] {
        add(key, &value, value != usual);
    }
    if let Some(NoteTiming { delay_seconds, repay_seconds }) = edit.timing {
        add("delay", &delay_seconds, true);
        add("repay", &repay_seconds, repay_seconds != 0.0);
    }
    let (steps, silent) =
        (edit.harmonies.map(|harmony| harmony.steps), edit.harmonies.map(|harmony| harmony.is_silent));
    add("steps", &steps, steps != [0; 3]);
    add("silent", &silent, silent != [false; 3]);
    line + " },\n"
}
