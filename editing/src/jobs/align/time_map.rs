//! Where each moment of the input falls in the donor, at a pace that the engine can keep.

use std::ops::RangeInclusive;

/// The least and the most that the engine can stretch time, as ratios of duration.
pub const STRETCH_RATIOS: RangeInclusive<f64> = 0.2..=5.0;
/// The longest time between two knots of a map.
const STEP_SECONDS: f64 = 0.01;
/// The list of places about a knot, in steps, at which the anchors' path is read. A warping path is a staircase, which
/// the mean of these readings makes into a slope.
const SMOOTHING_OFFSET_STEPS: [f64; 4] = [-1.5, -0.5, 0.5, 1.5];

/// A map from the input's time to the donor's. It is straight between knots that are evenly spaced over the input.
pub struct TimeMap {
    /// The input's time between knots.
    step_seconds: f64,
    /// The donor's time at each knot.
    donor_seconds: Vec<f64>,
}

impl TimeMap {
    /// The map that passes as near the `anchors` as [`STRETCH_RATIOS`] allows. `lengths` are the seconds of the input and of
    /// the donor, whose ends correspond.
    pub fn new(anchors: &[[f64; 2]], lengths: [f64; 2]) -> Self {
        let steps = ((lengths[0] / STEP_SECONDS).ceil() as usize).max(1);
        let step_seconds = lengths[0] / steps as f64;
        let mut corners = vec![[0.0; 2]];
        for anchor in anchors.iter().chain([&lengths]) {
            let last = corners[corners.len() - 1];
            corners.push([0, 1].map(|side| anchor[side].clamp(last[side], lengths[side])));
        }
        let wanted = |knot: usize| {
            let readings =
                SMOOTHING_OFFSET_STEPS.map(|offset| interpolate(&corners, (knot as f64 + offset) * step_seconds));
            0.25 * readings.iter().sum::<f64>()
        };
        let even = lengths[1] / steps as f64;
        let advances =
            (STRETCH_RATIOS.start() * step_seconds).min(even)..=(STRETCH_RATIOS.end() * step_seconds).max(even);
        // Following from the start lags behind a jump and following from the end leads it; their mean straddles it.
        let forward = follow(wanted, steps, lengths[1], &advances);
        let backward = follow(|knot| lengths[1] - wanted(steps - knot), steps, lengths[1], &advances);
        let mean = forward.iter().zip(backward.iter().rev()).map(|(from, left)| 0.5 * (from + lengths[1] - left));
        Self { step_seconds, donor_seconds: mean.collect() }
    }

    /// The map that goes this `share` of the way from no change to this one.
    #[must_use]
    pub fn loosened(&self, share: f64) -> Self {
        let donor_seconds = self.knots().map(|[own, donor]| (1.0 - share) * own + share * donor).collect();
        Self { donor_seconds, ..*self }
    }

    /// The seconds of the input and of the donor.
    pub fn lengths(&self) -> [f64; 2] {
        self.knots().next_back().unwrap_or_default()
    }

    /// Each knot, as seconds of the input and of the donor.
    pub(crate) fn knots(&self) -> impl DoubleEndedIterator<Item = [f64; 2]> {
        self.donor_seconds.iter().enumerate().map(|(knot, &donor)| [knot as f64 * self.step_seconds, donor])
    }

    /// The middle of each step in the input's seconds, and the stretch there. A duration curve that is straight between
    /// them gives the donor's length.
    pub(crate) fn stretches(&self) -> impl Iterator<Item = (f64, f32)> {
        let advances = self.donor_seconds.array_windows().map(|[one, next]| (next - one) / self.step_seconds);
        advances.enumerate().map(|(step, stretch)| ((step as f64 + 0.5) * self.step_seconds, stretch as f32))
    }

    /// The moment of the donor on which a moment of the input falls.
    pub fn donor_seconds(&self, input_seconds: f64) -> f64 {
        let steps = input_seconds / self.step_seconds;
        let knot = (steps as usize).min(self.donor_seconds.len() - 2);
        let (from, to) = (self.donor_seconds[knot], self.donor_seconds[knot + 1]);
        from + (steps - knot as f64).min(1.0) * (to - from)
    }

    /// The moment of the input that falls on a moment of the donor.
    pub(crate) fn input_seconds(&self, donor_seconds: f64) -> f64 {
        let next = self.donor_seconds.partition_point(|&knot| knot <= donor_seconds);
        let next = next.clamp(1, self.donor_seconds.len() - 1);
        let (from, to) = (self.donor_seconds[next - 1], self.donor_seconds[next]);
        ((next - 1) as f64 + ((donor_seconds - from) / (to - from)).clamp(0.0, 1.0)) * self.step_seconds
    }
}

/// The donor's time at the input's `seconds`, on straight lines between the `corners`.
fn interpolate(corners: &[[f64; 2]], seconds: f64) -> f64 {
    let next = corners.partition_point(|corner| corner[0] <= seconds);
    match (corners.get(next.wrapping_sub(1)), corners.get(next)) {
        (Some(from), Some(to)) => from[1] + (to[1] - from[1]) * (seconds - from[0]) / (to[0] - from[0]),
        (last, _) => last.map_or(0.0, |last| last[1]),
    }
}

/// Goes from 0 to `end` in `steps`, each within `advances` and as near the `wanted` knot as still lets it arrive.
fn follow(wanted: impl Fn(usize) -> f64, steps: usize, end: f64, advances: &RangeInclusive<f64>) -> Vec<f64> {
    let (least, most) = (advances.start(), advances.end());
    let mut knots = vec![0.0];
    for knot in 1..=steps {
        let (last, left) = (knots[knot - 1], (steps - knot) as f64);
        knots.push(wanted(knot).max(end - left * most).min(end - left * least).clamp(last + least, last + most));
    }
    knots
}
