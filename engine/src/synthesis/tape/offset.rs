//! Keeps the input's steady offset steady. Pulses hold none and the tape holds all, so what the tape leaves out is
//! added.

use super::player::Tape;
use crate::Setup;
use crate::dsp::ring::Ring;
use crate::dsp::vector::{add_scaled, sum};

/// The time constant of the quick smoothings, which come first.
const QUICK_SECONDS: f64 = 0.008;
/// The time constant of the slow smoothings, which follow the quick ones.
const SLOW_SECONDS: f64 = 0.06;
/// How many smoothings are quick, and how many there are in all. In a row they keep a voice down by over 90 dB.
const QUICK_STAGES: usize = 3;
const STAGES: usize = 5;
/// At the start, the slow time constant is this share of the time so far, so the offset is known by the first vowel.
const STARTING_SHARE: f64 = 0.12;
/// The slow means are held within this many times the quick mean, so that a blast is soon forgotten.
const MOST_RATIO: f32 = 4.0;
/// The most that is read in one tick: more than the fastest rate passes.
const MOST_TICKS: i64 = 8;

pub struct Offset {
    rate: f64,
    /// For each channel, the state of each smoothing.
    means: Vec<[f32; STAGES]>,
    /// The position up to which the source has been averaged.
    scanned: i64,
    /// For each sample of the tick, the share of the offset that the tape has not played.
    missing: Vec<f32>,
}

impl Offset {
    pub fn new(setup: &Setup) -> Self {
        let (means, missing) = (vec![[0.0; STAGES]; setup.channels], vec![0.0; setup.tick_samples()]);
        Self { rate: setup.rate, means, scanned: 0, missing }
    }

    pub fn reset(&mut self) {
        self.means.fill([0.0; STAGES]);
        self.scanned = 0;
    }

    /// Completes the tick in `output`, which `tape` has played into from about source `position`.
    pub fn process(&mut self, voice: &[Ring], position: f64, tape: &Tape, output: &mut [Vec<f32>]) {
        let end = (position as i64).clamp(self.scanned, voice[0].end());
        let length = (end - self.scanned).min(MOST_TICKS * self.missing.len() as i64);
        self.scanned = end;
        let slow = (STARTING_SHARE * end as f64).clamp(QUICK_SECONDS * self.rate, SLOW_SECONDS * self.rate);
        let [quick_pace, slow_pace] =
            [QUICK_SECONDS * self.rate, slow].map(|memory| (length as f64 / memory).min(1.0) as f32);
        self.missing.fill(1.0);
        tape.subtract_gains(&mut self.missing);
        for ((signal, means), output) in voice.iter().zip(&mut self.means).zip(output) {
            let newest = sum(signal.span(end - length, length as usize)) / length.max(1) as f32;
            let quick = smooth(&mut means[..QUICK_STAGES], newest, quick_pace, f32::MAX);
            add_scaled(
                output,
                &self.missing,
                smooth(&mut means[QUICK_STAGES..], quick, slow_pace, MOST_RATIO * quick.abs()),
            );
        }
    }
}

/// Passes `value` through a row of one-pole smoothers, each held within ±`most`, and gives the last one's output.
fn smooth(means: &mut [f32], value: f32, pace: f32, most: f32) -> f32 {
    means.iter_mut().fold(value, |value, mean| {
        let next = (*mean + pace * (value - *mean)).clamp(-most, most);
        // A decay that went on into the denormals would slow everything that reads it.
        *mean = if next.abs() < 1e-15 { 0.0 } else { next };
        *mean
    })
}
