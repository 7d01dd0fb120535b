//! Keeps the input's steady offset steady. Pulses hold none and the tape holds all, so what the tape leaves out is added.

use super::tape::Tape;
use crate::Setup;
use crate::dsp::ring::Ring;
use crate::dsp::vector::{add_scaled, sum};

/// The time constant of each smoothing. Three in a row keep a voice of 80 Hz down by 90 dB.
const SMOOTHING_SECONDS: f64 = 0.06;
/// At the start it is this share of what has been heard, so that the offset is known by the first vowel.
const STARTING_SHARE: f64 = 0.12;
/// And never shorter than this, which would let that vowel through.
const SHORTEST_SECONDS: f64 = 0.008;
/// The most that is read in one tick: more than the fastest rate passes.
const MOST_TICKS: i64 = 8;

pub struct Offset {
    rate: f64,
    /// Each channel's three smoothings.
    means: Vec<[f32; 3]>,
    scanned: i64,
    missing: Vec<f32>,
}

impl Offset {
    pub fn new(setup: &Setup) -> Self {
        let (means, missing) = (vec![[0.0; 3]; setup.channels], vec![0.0; setup.tick_samples()]);
        Self { rate: setup.rate, means, scanned: 0, missing }
    }

    pub fn reset(&mut self) {
        self.means.fill([0.0; 3]);
        self.scanned = 0;
    }

    /// Completes the tick in `output`, which `tape` has played into from about source `position`.
    pub fn process(&mut self, voice: &[Ring], position: f64, tape: &Tape, output: &mut [Vec<f32>]) {
        let end = (position as i64).clamp(self.scanned, voice[0].end());
        let length = (end - self.scanned).min(MOST_TICKS * self.missing.len() as i64);
        self.scanned = end;
        let memory = (STARTING_SHARE * end as f64).clamp(SHORTEST_SECONDS * self.rate, SMOOTHING_SECONDS * self.rate);
        let pace = (length as f64 / memory).min(1.0) as f32;
        self.missing.fill(1.0);
        tape.subtract_gains(&mut self.missing);
        for ((signal, means), output) in voice.iter().zip(&mut self.means).zip(output) {
            let mut value = sum(signal.span(end - length, length as usize)) / length.max(1) as f32;
            for mean in means {
                *mean += pace * (value - *mean);
                // A decay that went on into the denormals would slow everything that reads it.
                *mean = if mean.abs() < 1e-15 { 0.0 } else { *mean };
                value = *mean;
            }
            add_scaled(output, &self.missing, value);
        }
    }
}
