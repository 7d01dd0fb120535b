//! The values of a note that each have a handle and a field.

use std::ops::RangeInclusive;

use epiglot_engine::internal::NoteEdit;

/// One value of a note.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Handle {
    /// The pitch's slow movement about the note's centre.
    Drift,
    /// The pitch's quick movement.
    Vibrato,
    /// The time of the slide into the next note.
    Slide,
    /// The level.
    Level,
    /// The formants.
    Formant,
    /// The level of the sibilants.
    Sibilants,
}

impl Handle {
    /// Every handle, with its help.
    pub const ALL: [(Self, &str); 6] = [
        (Self::Drift, "How far the pitch wanders from the note's centre; 0 holds it level"),
        (Self::Vibrato, "How wide the note's own vibrato is"),
        (Self::Slide, "How long the slide into the next note takes; 0 is a step"),
        (Self::Level, "The note's level"),
        (Self::Formant, "Moves the note's formants: up is a smaller singer"),
        (Self::Sibilants, "The level of the note's s and sh"),
    ];

    /// The symbol of the value's unit.
    pub fn unit(self) -> &'static str {
        match self {
            Self::Drift | Self::Vibrato | Self::Slide => "%",
            Self::Level | Self::Sibilants => "dB",
            Self::Formant => "st",
        }
    }

    /// The values that the handle can take.
    pub fn range(self) -> RangeInclusive<f32> {
        match self {
            Self::Level | Self::Sibilants => NoteEdit::DECIBELS,
            Self::Formant => NoteEdit::FORMANT_SEMITONES,
            _ => self.scale() * NoteEdit::RATIOS.start()..=self.scale() * NoteEdit::RATIOS.end(),
        }
    }

    /// Whether the handle shapes the pitch.
    pub fn is_of_pitch(self) -> bool {
        matches!(self, Self::Drift | Self::Vibrato | Self::Slide)
    }

    /// The handle's value in `edit`.
    pub fn get(self, mut edit: NoteEdit) -> f32 {
        self.scale() * *self.field(&mut edit)
    }

    /// Sets the handle's value in `edit`, within its range.
    pub(super) fn set(self, edit: &mut NoteEdit, value: f32) {
        *self.field(edit) = value.clamp(*self.range().start(), *self.range().end()) / self.scale();
    }

    /// The handle's units in one of the edit's.
    fn scale(self) -> f32 {
        if self.is_of_pitch() { 100.0 } else { 1.0 }
    }

    fn field(self, edit: &mut NoteEdit) -> &mut f32 {
        match self {
            Self::Drift => &mut edit.drift_ratio,
            Self::Vibrato => &mut edit.vibrato_ratio,
            Self::Slide => &mut edit.slide_ratio,
            Self::Level => &mut edit.level_db,
            Self::Formant => &mut edit.formant_semitones,
            Self::Sibilants => &mut edit.sibilants_db,
        }
    }
}
