//! A sine whose speed and depth can wander, as in an old voice's tremor.
//!
//! The wandering is a function of the phase, and the phase is set from the song position, so a passage has the same
//! vibrato wherever playback starts.

use std::f64::consts::TAU;

use super::slope::Slope;
use crate::Settings;
use crate::dsp::glide::Glide;
use crate::dsp::wander::wander;

/// How far the phase strays at full Irregularity.
const PHASE_WANDER_CYCLES: f64 = 0.3;
/// The share by which the depth strays at full Irregularity.
const DEPTH_WANDER_SHARE: f64 = 0.6;
/// The cycles from one turn of the phase's wandering to the next, and of the depth's. They differ, to stay out of step.
const PHASE_TURN_CYCLES: f64 = 1.7;
const DEPTH_TURN_CYCLES: f64 = 1.3;
/// Where the depth starts on the random path: far from the part that the phase reads.
const DEPTH_PATH_START: f64 = 1e6;

#[derive(Clone, Copy, Default)]
pub struct Vibrato {
    cycles: f64,
    depth: Glide,
    slope: Slope,
}

impl Vibrato {
    /// Sets the phase to that of a vibrato of `hertz` at this position in the song.
    pub fn locate(&mut self, song_seconds: f64, hertz: f32) {
        self.cycles = song_seconds * f64::from(hertz);
    }

    /// The next tick's offset in semitones, and its slope. `knob_pace` is the pace at which the depth follows its knob.
    pub fn next(&mut self, settings: &Settings, knob_pace: f32, tick_seconds: f64) -> (f32, f32) {
        let (depth, cycles) = (self.depth.next(settings.vibrato, knob_pace), self.cycles);
        self.cycles += f64::from(settings.vibrato_rate) * tick_seconds;
        let semitones = if depth == 0.0 { 0.0 } else { depth * wave(cycles, f64::from(0.01 * settings.irregularity)) };
        (semitones, self.slope.next(semitones, tick_seconds as f32))
    }
}

/// A vibrato of depth 1 after so many `cycles`. `irregularity` is from 0 to 1.
fn wave(cycles: f64, irregularity: f64) -> f32 {
    let phase = cycles + irregularity * PHASE_WANDER_CYCLES * wander(cycles / PHASE_TURN_CYCLES);
    let depth = 1.0 + irregularity * DEPTH_WANDER_SHARE * wander(DEPTH_PATH_START - cycles / DEPTH_TURN_CYCLES);
    (depth * (TAU * phase.fract()).sin()) as f32
}
