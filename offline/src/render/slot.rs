//! The stretch that gives a recording a set length.
//!
//! Without a duration curve it is a quotient. A curve's area depends on the engine's limits and may depend on where
//! phrases start, so then the stretch is searched for by trial renders.

use std::ops::RangeInclusive;
use std::path::Path;

use epiglot_editing::jobs::align::STRETCH_RATIOS;
use epiglot_engine::Curve;

use crate::Error;

/// The largest miss that is left to be made good at the very end, by a cut or by silence. Less would take more trials.
const NEAR_ENOUGH_SECONDS: f64 = 0.0002;
/// The most trial renders. Two or three do, unless the limits flatten much of the curve.
const MOST_TRIALS: usize = 20;

/// A length that the output must fill.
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

    /// The stretch, on top of the duration `curve`, that fills the slot. `frames_at` tells how long a stretch makes the
    /// output.
    ///
    /// The search is the secant method. Where a step would leave the bracket, it takes the bracket's geometric mean.
    pub fn stretch(&self, curve: &Curve, frames_at: impl Fn(f64) -> Result<u64, Error>) -> Result<f64, Error> {
        let wanted = self.frames as f64;
        let mut stretch = wanted / self.input_frames;
        if curve.is_empty() {
            return Ok(stretch);
        }
        // Beyond this bracket, any curve is held at a limit from end to end.
        let (mut low, mut high) =
            (STRETCH_RATIOS.start() / STRETCH_RATIOS.end(), STRETCH_RATIOS.end() / STRETCH_RATIOS.start());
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
    /// How far beyond a limit the curve may go unreported. Less cannot be heard, and may be rounding.
    const TOLERANCE_RATIO: f64 = 1.01;
    let free = STRETCH_RATIOS.start() / TOLERANCE_RATIO..=STRETCH_RATIOS.end() * TOLERANCE_RATIO;
    curve.points().iter().any(|point| !free.contains(&(f64::from(point.value) * stretch)))
}

/// The lengths that `frames` can be given.
fn reach(frames: f64) -> RangeInclusive<f64> {
    (STRETCH_RATIOS.start() * frames).round().max(1.0)..=STRETCH_RATIOS.end() * frames
}
