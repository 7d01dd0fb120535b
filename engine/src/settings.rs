//! What the user asks for, as one plain value.

/// Every control of the engine. Start from [`Settings::default`], which changes nothing, and set fields.
///
/// [`PARAMETERS`](crate::PARAMETERS) gives each field's range and unit. The engine holds a value that is out of range
/// at the nearest limit, and takes the default for one that is not a number.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Settings {
    /// Pitch shift in semitones. The formants stay where they are.
    pub pitch: f32,
    /// Vocal-tract length as a ratio. Formants move by its inverse, and the pitch stays.
    pub tract: f32,
    /// Output time over input time. Above 1 is slower speech.
    pub duration: f32,
    /// Seconds by which live output may trail the input.
    pub slack: f32,
    /// Percent of the changed voice in the output; the rest is the delayed input.
    pub mix: f32,
    /// Output gain in decibels.
    pub gain: f32,
    /// Fades to the delayed input.
    pub bypass: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self { pitch: 0.0, tract: 1.0, duration: 1.0, slack: 2.0, mix: 100.0, gain: 0.0, bypass: false }
    }
}
