//! A note or a syllable, and all that can be done to it by hand.

use std::ops::{Range, RangeInclusive};

/// The farthest that an edge can be moved, either way.
pub const MOST_DELAY_SECONDS: f32 = 1.0;

/// A sung note or a spoken syllable of a passage.
#[derive(Clone, Debug, PartialEq)]
pub struct Note {
    /// The note's slots, as the passage numbers them.
    pub slots: Range<i64>,
    /// What has been done to the note.
    pub edit: NoteEdit,
}

impl Note {
    /// The slot half way through the note.
    pub fn middle_slot(&self) -> i64 {
        self.slots.start.midpoint(self.slots.end)
    }
}

/// What has been done to one note. The default is nothing.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct NoteEdit {
    /// Whether the pitch is set by hand, so that the tuner leaves it alone.
    pub is_by_hand: bool,
    /// How far the whole note is moved.
    pub shift_semitones: f32,
    /// How much higher the note ends than it starts, on top of what was sung.
    pub tilt_semitones: f32,
    /// The height of an arch that is laid on the note.
    pub accent_semitones: f32,
    /// What the pitch's slow movement about the note's centre is multiplied by.
    pub drift_ratio: f32,
    /// What the pitch's quick movement is multiplied by.
    pub vibrato_ratio: f32,
    /// What the time of the slide into the next note is multiplied by.
    pub slide_ratio: f32,
    /// The change of level.
    pub level_db: f32,
    /// The change of the sibilants' level, on top of that.
    pub sibilants_db: f32,
    /// How far the formants are moved up, as by a shorter tract.
    pub formant_semitones: f32,
    /// Where the note's edges are held. Without this they stay in place, or give way to a neighbour.
    pub timing: Option<NoteTiming>,
    /// What each harmony does on this note.
    pub harmonies: [HarmonyEdit; 3],
}

/// How much later than it was sung a note starts and ends. Negative is earlier.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct NoteTiming {
    /// The delays of the start and the end.
    pub delay_seconds: [f32; 2],
    /// The time over which what follows makes up for the end's delay. At 0 it does so as fast as it can.
    pub repay_seconds: f32,
}

/// What one harmony does on one note.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct HarmonyEdit {
    /// The steps of the scale that are added to the harmony's own.
    pub steps: i8,
    /// Whether the harmony rests.
    pub is_silent: bool,
}

impl NoteTiming {
    /// The range of an edge's delay.
    pub const DELAY_SECONDS: RangeInclusive<f32> = -MOST_DELAY_SECONDS..=MOST_DELAY_SECONDS;
}

impl NoteEdit {
    /// The range of the shift, the tilt and the accent.
    pub const SEMITONES: RangeInclusive<f32> = -24.0..=24.0;
    /// The range of the drift, the vibrato and the slide.
    pub const RATIOS: RangeInclusive<f32> = 0.0..=4.0;
    /// The range of the level and the sibilants.
    pub const DECIBELS: RangeInclusive<f32> = -60.0..=12.0;
    /// The range of the formants' shift.
    pub const FORMANT_SEMITONES: RangeInclusive<f32> = -12.0..=12.0;
    /// The range of a harmony's added steps.
    pub const STEPS: RangeInclusive<i8> = -14..=14;

    /// Whether the edit changes nothing.
    pub fn is_none(&self) -> bool {
        *self == Self::default()
    }
}

impl Default for NoteEdit {
    fn default() -> Self {
        Self {
            is_by_hand: false,
            shift_semitones: 0.0,
            tilt_semitones: 0.0,
            accent_semitones: 0.0,
            drift_ratio: 1.0,
            vibrato_ratio: 1.0,
            slide_ratio: 1.0,
            level_db: 0.0,
            sibilants_db: 0.0,
            formant_semitones: 0.0,
            timing: None,
            harmonies: Default::default(),
        }
    }
}
