//! How fast a pitch offset moves, so that the synthesis can carry it on between ticks.

/// An offset that moves faster than this has made a step, and will not go on so.
const STEEPEST_SEMITONES_PER_SECOND: f32 = 400.0;

#[derive(Clone, Copy, Default)]
pub struct Slope {
    last_semitones: f32,
}

impl Slope {
    /// Takes the offset in this tick, and gives its slope in semitones a second. A step has none.
    pub fn next(&mut self, semitones: f32, tick_seconds: f32) -> f32 {
        let slope = (semitones - std::mem::replace(&mut self.last_semitones, semitones)) / tick_seconds;
        if slope.abs() < STEEPEST_SEMITONES_PER_SECOND { slope } else { 0.0 }
    }
}
