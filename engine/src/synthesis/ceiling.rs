//! Keeps the output within 12 dB of the source's recent peak.
//!
//! Fewer pulses of the same power are taller, and a harmony's can coincide. A voice hardly gets there, but a square
//! wave or a chord that is taken for one can.

use crate::Setup;
use crate::dsp::ring::Ring;
use crate::dsp::vector::peak;

/// The amplitude at which the rounding starts, over the source's peak: +10 dB.
const KNEE_RATIO: f32 = 3.2;
/// The amplitude that the output never passes, over the source's peak: just under +12 dB.
const LIMIT_RATIO: f32 = 3.95;
/// How far ahead of the planned position a pulse can draw on the source.
const AHEAD_SECONDS: f64 = 0.06;
/// The peak falls by 1/e in this long.
const RELEASE_SECONDS: f64 = 2.0;

pub struct Ceiling {
    ahead: i64,
    release: f32,
    /// The position up to which the source's peak has been taken.
    scanned: i64,
    peak: f32,
}

impl Ceiling {
    pub fn new(setup: &Setup) -> Self {
        Self {
            ahead: setup.samples(AHEAD_SECONDS) as i64,
            release: 1.0 - setup.pace(RELEASE_SECONDS),
            scanned: 0,
            peak: 0.0,
        }
    }

    pub fn reset(&mut self) {
        self.scanned = 0;
        self.peak = 0.0;
    }

    /// Rounds off the peaks of one tick, made from about source `position`. `allowance` is the gain that the settings
    /// ask for, by which the ceiling is raised.
    pub fn process(&mut self, voice: &[Ring], position: f64, allowance: f32, output: &mut [Vec<f32>]) {
        let end = (position as i64 + self.ahead).min(voice[0].end());
        let length = (end - self.scanned).clamp(0, self.ahead);
        self.scanned = end;
        let held = (self.peak * self.release).max(1e-20);
        self.peak =
            voice.iter().fold(held, |most, channel| most.max(peak(channel.span(end - length, length as usize))));
        let (knee, room) = (KNEE_RATIO * allowance * self.peak, (LIMIT_RATIO - KNEE_RATIO) * allowance * self.peak);
        for channel in output.iter_mut().filter(|channel| peak(channel) > knee) {
            for sample in channel.iter_mut().filter(|sample| sample.abs() > knee) {
                *sample = (knee + room * ((sample.abs() - knee) / room).tanh()).copysign(*sample);
            }
        }
    }
}
