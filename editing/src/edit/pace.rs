//! Where each moment of a recording comes out, once Duration and its curve have stretched it.

use epiglot_engine::{Curve, Timebase};

use crate::jobs::align::STRETCH_RATIOS;

/// Where the curve moves, it is read this often.
const STEP_SECONDS: f64 = 0.01;

/// A map from a recording's seconds to the result's. The default changes nothing.
#[derive(Clone, Default)]
pub struct Pace {
    /// Seconds of the recording and of the result, in order. The map is straight between them, and beyond its ends.
    knots: Vec<[f64; 2]>,
}

impl Pace {
    /// The pace of a recording of `length` seconds. A `curve` that is not on the timeline is left out, since only a
    /// render can tell where it applies.
    pub fn new(duration: f32, curve: &Curve, length: f64) -> Self {
        let curve = Some(curve).filter(|curve| curve.timebase() == Timebase::Timeline);
        let value_at = |seconds: f64| curve.and_then(|curve| curve.value_at(seconds)).unwrap_or(1.0);
        let stretch_at = |seconds: f64| {
            f64::from(duration * value_at(seconds)).clamp(*STRETCH_RATIOS.start(), *STRETCH_RATIOS.end())
        };
        let times =
            curve.iter().flat_map(|curve| curve.points().iter().map(|point| point.time).chain(curve.reach().concat()));
        let mut corners = Vec::from_iter(times.filter(|time| (0.0..length).contains(time)).chain([0.0, length]));
        corners.sort_by(f64::total_cmp);
        corners.dedup();
        let (mut knots, mut result) = (vec![[0.0; 2]], 0.0);
        for &[from, to] in corners.array_windows() {
            let is_level = stretch_at(from) == stretch_at(from.midpoint(to));
            let steps = if is_level { 1.0 } else { ((to - from) / STEP_SECONDS).round().max(1.0) };
            for count in 1..=steps as u32 {
                let (step, end) = ((to - from) / steps, from + (to - from) * f64::from(count) / steps);
                result += step * stretch_at(end - step / 2.0);
                knots.push([end, result]);
            }
        }
        Self { knots }
    }

    /// When the sound at these `seconds` of the recording comes out.
    pub fn result_of(&self, seconds: f64) -> f64 {
        self.map(seconds, 0)
    }

    /// The seconds of the recording that come out at these `seconds` of the result.
    pub fn source_of(&self, seconds: f64) -> f64 {
        self.map(seconds, 1)
    }

    /// How long this `span` of the recording lasts in the result.
    pub fn length_of(&self, [from, to]: [f64; 2]) -> f64 {
        self.result_of(to) - self.result_of(from)
    }

    /// The other side's seconds, given those of this `side` of the knots.
    fn map(&self, seconds: f64, side: usize) -> f64 {
        let Some(last) = self.knots.len().checked_sub(1).filter(|last| *last > 0) else { return seconds };
        let next = self.knots.partition_point(|knot| knot[side] <= seconds).clamp(1, last);
        let (from, to) = (self.knots[next - 1], self.knots[next]);
        from[1 - side]
            + (seconds - from[side]) * (to[1 - side] - from[1 - side]) / (to[side] - from[side]).max(f64::MIN_POSITIVE)
    }
}
