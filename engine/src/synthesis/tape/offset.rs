//! Keeps the input's steady offset steady. Pulses hold none and the tape holds all, so what the tape leaves out is
//! added.

use super::player::Tape;
use crate::Setup;
use crate::dsp::ring::Ring;
use crate::dsp::vector::{add_scaled, sum};

/// The time constants of three quick smoothings and two slow ones. In a row they keep a voice down by over 90 dB.
const QUICK_SECONDS: f64 = 0.008;
const SLOW_SECONDS: f64 = 0.06;
/// At the start the slow ones take this share of what has been heard, so that the offset is known by the first vowel.
const STARTING_SHARE: f64 = 0.12;
/// They are held within this many times the quick mean, so that a blast is soon forgotten.
const MOST_RATIO: f32 = 4.0;
/// The most that is read in one tick: more than the fastest rate passes.
const MOST_TICKS: i64 = 8;

pub struct Offset {
    rate: f64,
    /// Each channel's smoothings.
    means: Vec<[f32; 5]>,
    scanned: i64,
    missing: Vec<f32>,
}

impl Offset {
    pub fn new(setup: &Setup) -> Self {
        let (means, missing) = (vec![[0.0; 5]; setup.channels], vec![0.0; setup.tick_samples()]);
        Self { rate: setup.rate, means, scanned: 0, missing }
    }

    pub fn reset(&mut self) {
        self.means.fill([0.0; 5]);
        self.scanned = 0;
    }

    /// Completes the tick in `output`, which `tape` has played into from about source `position`.
    pub fn process(&mut self, voice: &[Ring], position: f64, tape: &Tape, output: &mut [Vec<f32>]) {
        let end = (position as i64).clamp(self.scanned, voice[0].end());
        let length = (end - self.scanned).min(MOST_TICKS * self.missing.len() as i64);
        self.scanned = end;
        let slow = (STARTING_SHARE * end as f64).clamp(QUICK_SECONDS * self.rate, SLOW_SECONDS * self.rate);
        let paces = [QUICK_SECONDS * self.rate, slow].map(|memory| (length as f64 / memory).min(1.0) as f32);
        self.missing.fill(1.0);
        tape.subtract_gains(&mut self.missing);
        for ((signal, means), output) in voice.iter().zip(&mut self.means).zip(output) {
            let newest = sum(signal.span(end - length, length as usize)) / length.max(1) as f32;
            let quick = smooth(&mut means[..3], newest, paces[0], f32::MAX);
            add_scaled(output, &self.missing, smooth(&mut means[3..], quick, paces[1], MOST_RATIO * quick.abs()));
        }
    }
}

fn smooth(means: &mut [f32], value: f32, pace: f32, most: f32) -> f32 {
    means.iter_mut().fold(value, |value, mean| {
        let next = (*mean + pace * (value - *mean)).clamp(-most, most);
        // A decay that went on into the denormals would slow everything that reads it.
        *mean = if next.abs() < 1e-15 { 0.0 } else { next };
        *mean
    })
}
