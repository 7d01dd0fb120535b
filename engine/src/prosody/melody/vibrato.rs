//! A sine whose speed and depth can wander, as in an old voice's tremor.
//!
//! The wandering is a function of the phase, and the phase is set from the song position, so a passage has the same
//! vibrato wherever playback starts.

use std::f64::consts::TAU;

use crate::dsp::wander::wander;

/// At full irregularity, how many cycles the phase strays, and by what share the depth.
const PHASE_WANDER: f64 = 0.3;
const DEPTH_WANDER: f64 = 0.6;

#[derive(Clone, Copy, Default)]
pub struct Vibrato {
    cycles: f64,
}

impl Vibrato {
    pub fn locate(&mut self, song_seconds: f64, hertz: f32) {
        self.cycles = song_seconds * f64::from(hertz);
    }

    /// In semitones. `irregularity` is from 0 to 1.
    pub fn next(&mut self, depth: f32, hertz: f32, irregularity: f32, tick_seconds: f64) -> f32 {
        let (cycles, irregularity) = (self.cycles, f64::from(irregularity));
        self.cycles += f64::from(hertz) * tick_seconds;
        if depth == 0.0 {
            return 0.0;
        }
        let phase = cycles + irregularity * PHASE_WANDER * wander(cycles / 1.7);
        depth * ((1.0 + irregularity * DEPTH_WANDER * wander(1e6 - cycles / 1.3)) * (TAU * phase.fract()).sin()) as f32
    }
}
