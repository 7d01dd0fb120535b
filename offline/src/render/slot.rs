//! The stretch that gives a recording a set length.
//!
//! Without a duration curve it is a quotient. A curve's area depends on the engine's limits and may depend on where
//! phrases start, so then the stretch is searched for by trial renders.

use std::ops::RangeInclusive;
use std::path::Path;

use epiglot_editing::jobs::align::STRETCHES;
use epiglot_engine::Curve;

use crate::Error;

/// A miss that is made good at the very end, by a cut or by silence. Less would take more trials.
const NEAR_ENOUGH_SECONDS: f64 = 0.0002;
/// Two or three do, unless the limits flatten much of the curve.
const MOST_TRIALS: usize = 20;

pub struct Slot {
    pub frames: u64,
    input_frames: f64,
    near_enough_frames: f64,
}

impl Slot {
    /// Refuses a slot that the `input` cannot be stretched to fill.
    pub fn new(seconds: f64, rate: f64, input: &Path, input_frames: u64) -> Result<Self, Error> {
        let (frames, input_frames) = ((seconds * rate).round(), input_frames as f64);
        if !reach(input_frames).contains(&frames) {
            return Err(Error::Length {
                path: input.to_owned(),
                seconds: input_frames / rate,
                wanted_seconds: seconds,
            });
        }
        Ok(Self { frames: frames as u64, input_frames, near_enough_frames: NEAR_ENOUGH_SECONDS * rate })
    }

    /// `frames_at` tells how long a stretch on top of the duration `curve` makes the output.
    pub fn stretch(&self, curve: &Curve, frames_at: impl Fn(f64) -> Result<u64, Error>) -> Result<f64, Error> {
        let wanted = self.frames as f64;
        let mut stretch = wanted / self.input_frames;
        if curve.is_empty() {
            return Ok(stretch);
        }
        // Beyond these, any curve is held at a limit from end to end.
        let (mut low, mut high) = (STRETCHES.start() / STRETCHES.end(), STRETCHES.end() / STRETCHES.start());
        let (mut last_stretch, mut last_miss) = (0.0, -wanted);
        let (mut best_stretch, mut least_miss) = (stretch, f64::INFINITY);
        for _ in 0..MOST_TRIALS {
            let miss = frames_at(stretch)? as f64 - wanted;
            if miss.abs() < least_miss {
                best_stretch = stretch;
                least_miss = miss.abs();
            }
            if least_miss <= self.near_enough_frames {
                break;
            }
            *(if miss < 0.0 { &mut low } else { &mut high }) = stretch;
            let secant = stretch - miss * (stretch - last_stretch) / (miss - last_miss);
            last_stretch = stretch;
            last_miss = miss;
            stretch = if low < secant && secant < high { secant } else { (low * high).sqrt() };
        }
        Ok(best_stretch)
    }
}

/// Whether the engine's limits hold back some part of `curve` under this `stretch`.
pub fn flattens(curve: &Curve, stretch: f64) -> bool {
    /// Less cannot be heard, and may be rounding.
    const SLACK: f64 = 1.01;
    let free = STRETCHES.start() / SLACK..=STRETCHES.end() * SLACK;
    curve.points().iter().any(|point| !free.contains(&(f64::from(point.value) * stretch)))
}

/// The lengths that `frames` can be given.
fn reach(frames: f64) -> RangeInclusive<f64> {
    (STRETCHES.start() * frames).round().max(1.0)..=STRETCHES.end() * frames
}
