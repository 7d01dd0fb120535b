//! Replaces a stretch of a curve, with eased edges, and leaves the rest as it was.

use epiglot_engine::internal::progress;
use epiglot_engine::{Point, Shape};

use super::draft::Draft;
use super::value_scale::ValueScale;

/// A line that strays less than this, in semitones or decibels, needs no corner.
const TOLERANCE_HEIGHT: f32 = 0.04;
/// An eased element that is cut becomes this many straight ones, which stray by 0.05 % of its height.
const EASED_PIECES: u8 = 32;
/// Times this close, in seconds or bars, count as the same.
const TIME_TOLERANCE: f64 = 1e-6;

impl Draft {
    /// The curve's height at `time`. An empty curve is at 0, for no change, unless it is in hertz and so has no height.
    pub(super) fn height_at(&self, time: f64) -> Option<f32> {
        let scale = self.scale();
        self.curve().value_at(time).map(|value| scale.height(value)).or((scale != ValueScale::Hertz).then_some(0.0))
    }

    /// Lays `line`, times in order with their heights, over the curve. It joins the rest within `edge` at each end.
    pub(super) fn lay(&mut self, line: &[(f64, f32)], edge: f64) {
        let scale = self.scale();
        let point = |&(time, height): &(f64, f32)| Point {
            time,
            value: scale.hold(scale.value(height)),
            shape: Shape::Straight,
        };
        self.splice(corners(line).iter().map(point).collect(), edge);
    }

    /// Puts the points `inside` in place of those that they span, eased from and to the old curve over `edge`.
    pub(super) fn splice(&mut self, mut inside: Vec<Point>, edge: f64) {
        let (Some(first), Some(last)) = (inside.first().copied(), inside.last_mut()) else { return };
        last.shape = Shape::Eased;
        let [from, to] = [first.time - edge, last.time + edge];
        let anchor = |time: f64, inner: f32, shape: Shape| {
            let value = self.curve().value_at(time).or(self.height_at(time).map(|height| self.scale().value(height)));
            Point { time, value: value.unwrap_or(inner), shape }
        };
        let (start, end) = (anchor(from, first.value, Shape::Eased), anchor(to, last.value, Shape::Straight));
        self.edit(self.timebase(), |points| {
            [from, to].into_iter().for_each(|time| straighten_about(points, time));
            let kept = points.partition_point(|point| point.time < from - TIME_TOLERANCE);
            let resumed = points.partition_point(|point| point.time <= to + TIME_TOLERANCE);
            let is_at = |point: &&Point, time: f64| (point.time - time).abs() <= TIME_TOLERANCE;
            let start = points
                .get(kept)
                .filter(|point| is_at(point, from))
                .map_or(start, |point| Point { value: point.value, ..start });
            let end = points[..resumed]
                .last()
                .filter(|point| is_at(point, to))
                .map_or(end, |point| Point { time: to, ..*point });
            points.splice(kept..resumed, [start].into_iter().chain(inside).chain([end]));
        });
    }
}

/// Redraws an eased element that spans `time` in straight pieces, so that it can be cut there and keep its form.
fn straighten_about(points: &mut Vec<Point>, time: f64) {
    let next = points.partition_point(|point| point.time <= time + TIME_TOLERANCE);
    if let Some(&[from, to]) = points.get(next.wrapping_sub(1)..=next)
        && from.time < time - TIME_TOLERANCE
    {
        points.splice(next - 1..next, straight_pieces(from, to));
    }
}

/// The element from one point to the next in straight pieces, without that next point.
pub fn straight_pieces(from: Point, to: Point) -> impl Iterator<Item = Point> {
    let pieces = if from.shape == Shape::Eased && from.value != to.value { EASED_PIECES } else { 1 };
    (0..pieces).map(move |piece| {
        let along = f32::from(piece) / f32::from(pieces);
        Point {
            time: from.time + f64::from(along) * (to.time - from.time),
            value: from.value + progress(from.shape, along) * (to.value - from.value),
            shape: Shape::Straight,
        }
    })
}

/// The fewest points of `line` that keep its form, by Douglas and Peucker's method.
fn corners(line: &[(f64, f32)]) -> Vec<(f64, f32)> {
    let mut kept = Vec::from_iter(line.first().copied());
    let mut pending = Vec::from_iter((line.len() > 1).then(|| (0, line.len() - 1)));
    while let Some((first, last)) = pending.pop() {
        let ((start, low), (end, high)) = (line[first], line[last]);
        let deviation =
            |at: usize| (line[at].1 - low - ((line[at].0 - start) / (end - start)) as f32 * (high - low)).abs();
        match (first + 1..last).max_by(|&one, &other| deviation(one).total_cmp(&deviation(other))) {
            Some(worst) if deviation(worst) > TOLERANCE_HEIGHT => pending.extend([(worst, last), (first, worst)]),
            _ => kept.push(line[last]),
        }
    }
    kept
}

#[test]
fn what_lies_outside_a_laid_line_keeps_its_values() {
    let mut draft = Draft::new(Default::default());
    let eased = |time, value| Point { time, value, shape: Shape::Eased };
    draft.edit(draft.timebase(), |points| points.extend([eased(0.0, -6.0), eased(2.0, 6.0), eased(3.0, 0.0)]));
    let before = draft.curve().clone();
    draft.lay(&[(0.6, 9.0), (0.7, 9.0), (0.8, 9.0)], 0.1);
    for time in (0..400).map(|step| f64::from(step) / 100.0).filter(|time| !(0.5..0.9).contains(time)) {
        assert!((draft.curve().value_at(time).unwrap() - before.value_at(time).unwrap()).abs() < 0.01, "{time}");
    }
    assert_eq!(draft.curve().value_at(0.7), Some(9.0));
}
