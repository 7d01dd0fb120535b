//! Snapping to whole semitones and to beats.

use super::value_scale::ValueScale;
use crate::take::TimeAxis;

/// What a point snaps to when it is placed or moved.
pub struct Snap {
    /// Whether pitches land on whole semitones.
    pub to_notes: bool,
    /// Whether times land on beats.
    pub to_beats: bool,
    /// The beats into which a bar is divided.
    pub beats_a_bar: u8,
}

impl Default for Snap {
    fn default() -> Self {
        Self { to_notes: false, to_beats: false, beats_a_bar: TimeAxis::USUAL_BEATS_A_BAR }
    }
}

impl Snap {
    /// Whether heights on this scale land on whole semitones.
    pub fn is_to_notes(&self, scale: ValueScale) -> bool {
        self.to_notes && scale.is_pitch()
    }

    /// Where `height` lands.
    pub fn height(&self, height: f32, scale: ValueScale) -> f32 {
        if self.is_to_notes(scale) { height.round() } else { height }
    }

    /// The time and the value of a point that is put at this time and height.
    pub fn point(&self, time: f64, height: f32, scale: ValueScale, axis: &TimeAxis) -> (f64, f32) {
        let time = if self.to_beats { axis.nearest_beat(time) } else { time };
        (time.clamp(0.0, axis.end()), scale.value(self.height(height, scale)))
    }
}
