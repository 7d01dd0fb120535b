//! A curve's vertical axis. Values are drawn at a *height* in which equal steps sound equal: semitones or decibels.

use std::ops::RangeInclusive;

use epiglot_engine::internal::{
    ABSOLUTE_PITCH_HZ, FILE_DURATIONS, PITCH_OFFSET_SEMITONES, POWER_DB, TRACTS, hertz_of, note_of,
};

/// What a curve's values mean, and how they map to heights.
#[derive(Clone, Copy, PartialEq)]
pub enum ValueScale {
    /// An offset of pitch, which is its own height.
    Semitones,
    /// An absolute pitch, whose height is its MIDI note number.
    Hertz,
    /// A ratio of durations. A doubling is a height of 12.
    Duration,
    /// A ratio of tract lengths. A doubling is a height of 12.
    Tract,
    /// A change of level, which is its own height.
    Decibels,
}

impl ValueScale {
    /// The values that a point may have.
    pub fn range(self) -> RangeInclusive<f32> {
        match self {
            Self::Semitones => PITCH_OFFSET_SEMITONES,
            Self::Hertz => ABSOLUTE_PITCH_HZ,
            Self::Duration => FILE_DURATIONS,
            Self::Tract => TRACTS,
            Self::Decibels => POWER_DB,
        }
    }

    /// `value` clamped to the range.
    pub(crate) fn hold(self, value: f32) -> f32 {
        value.clamp(*self.range().start(), *self.range().end())
    }

    /// Whether the values are pitches, as offsets or in hertz.
    pub fn is_pitch(self) -> bool {
        matches!(self, Self::Semitones | Self::Hertz)
    }

    /// The height at which `value` is drawn.
    pub fn height(self, value: f32) -> f32 {
        match self {
            Self::Semitones | Self::Decibels => value,
            Self::Hertz => note_of(value.max(1.0)),
            Self::Duration | Self::Tract => 12.0 * value.log2(),
        }
    }

    /// The value that is drawn at `height`.
    pub fn value(self, height: f32) -> f32 {
        match self {
            Self::Semitones | Self::Decibels => height,
            Self::Hertz => hertz_of(height),
            Self::Duration | Self::Tract => (height / 12.0).exp2(),
        }
    }

    /// The symbol of the values' unit.
    pub fn unit(self) -> &'static str {
        match self {
            Self::Semitones => "st",
            Self::Hertz => "Hz",
            Self::Duration | Self::Tract => "×",
            Self::Decibels => "dB",
        }
    }

    /// The label of the grid line at a whole height.
    pub fn label(self, height: i32) -> String {
        match self {
            Self::Hertz => format!("{:.0} Hz", self.value(height as f32)),
            Self::Duration | Self::Tract => format!("{:.2}{}", self.value(height as f32), self.unit()),
            _ if height == 0 => format!("0 {}", self.unit()),
            _ => format!("{height:+} {}", self.unit()).replace('-', "−"),
        }
    }
}
