//! The allowed notes, as an endless ladder: each has a rung, and a step of the scale is the next rung.

use arrayvec::ArrayVec;

use crate::{NotesFrom, Scala, Settings};

const MIDDLE_C: f32 = 60.0;
/// The most periods that a rung may be from the root, so that its number cannot overflow.
const MOST_PERIODS: f32 = 1e6;

enum Degrees<'a> {
    Keys(ArrayVec<f32, 12>),
    Scala(&'a [f32]),
}

/// The allowed notes, as MIDI note numbers before Tuning.
pub struct NoteSet<'a> {
    root: f32,
    /// The semitones after which the scale repeats.
    period: f32,
    /// The semitones above the root, ascending within a period. There is at least one.
    degrees: Degrees<'a>,
}

impl<'a> NoteSet<'a> {
    /// The notes that `settings` allow, or `None` if there are none. `held` has a bit for each MIDI key that sounds.
    pub fn new(settings: &Settings, scala: Option<&'a Scala>, held: u128) -> Option<Self> {
        let is_allowed = |key: &u8| match settings.notes_from {
            NotesFrom::Switches => settings.notes[usize::from(*key)],
            NotesFrom::Midi => (*key..128).step_by(12).any(|key| held >> key & 1 == 1),
            _ => settings.scale.steps().contains(&(i32::from(*key) - settings.key as i32).rem_euclid(12)),
        };
        if settings.notes_from == NotesFrom::Scala {
            let root = MIDDLE_C + f32::from(settings.key as u8);
            return scala.map(|scala| Self { root, period: scala.period, degrees: Degrees::Scala(&scala.degrees) });
        }
        let keys: ArrayVec<f32, 12> = (0..12).filter(is_allowed).map(f32::from).collect();
        (!keys.is_empty()).then_some(Self { root: 0.0, period: 12.0, degrees: Degrees::Keys(keys) })
    }

    fn degrees(&self) -> &[f32] {
        match &self.degrees {
            Degrees::Keys(keys) => keys,
            Degrees::Scala(degrees) => degrees,
        }
    }

    /// The rung that is nearest to `note`; of two, the lower.
    pub fn rung(&self, note: f32) -> i64 {
        let periods = ((note - self.root) / self.period).floor().clamp(-MOST_PERIODS, MOST_PERIODS);
        let within = note - self.root - periods * self.period;
        let above = periods as i64 * self.degrees().len() as i64
            + self.degrees().partition_point(|degree| *degree <= within) as i64;
        above - i64::from(note - self.note(above - 1) <= self.note(above) - note)
    }

    /// The note on `rung`.
    pub fn note(&self, rung: i64) -> f32 {
        let count = self.degrees().len() as i64;
        self.root + rung.div_euclid(count) as f32 * self.period + self.degrees()[rung.rem_euclid(count) as usize]
    }

    /// The allowed note that is nearest to `note`.
    pub fn nearest(&self, note: f32) -> f32 {
        self.note(self.rung(note))
    }
}
