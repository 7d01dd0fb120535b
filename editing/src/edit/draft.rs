//! The curves as they are being edited. Every edit keeps the points in order of time and in range.

use epiglot_engine::{Curve, Curves, Point, Shape, Timebase};

use super::value_scale::ValueScale;

/// One of the four curves.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Lane {
    /// The curve that bends or replaces the melody.
    #[default]
    Pitch,
    /// The curve that slows and hurries speech.
    Duration,
    /// The curve of the speaker's size.
    Tract,
    /// The curve of the changed voice's level.
    Power,
}

impl Lane {
    /// Every lane, in the enum's order, with its name and help.
    pub const ALL: [(Self, &str, &str); 4] = [
        (Self::Pitch, "Pitch", "Bends the melody, or replaces it"),
        (Self::Duration, "Duration", "Slows and hurries speech; multiplies Duration"),
        (Self::Tract, "Size", "Grows and shrinks the speaker; multiplies Size (the tract curve)"),
        (Self::Power, "Level", "Makes the changed voice louder and softer (the power curve)"),
    ];

    /// This lane's curve among `curves`.
    pub fn of(self, curves: &Curves) -> &Curve {
        match self {
            Self::Pitch => &curves.pitch,
            Self::Duration => &curves.duration,
            Self::Tract => &curves.tract,
            Self::Power => &curves.power,
        }
    }

    /// Gives `to` this lane's curve of `from`.
    pub(crate) fn copy(self, from: &Curves, to: &mut Curves) {
        *self.of_mut(to) = self.of(from).clone();
        if self == Self::Pitch {
            to.absolute_pitch = from.absolute_pitch;
        }
    }

    fn of_mut(self, curves: &mut Curves) -> &mut Curve {
        match self {
            Self::Pitch => &mut curves.pitch,
            Self::Duration => &mut curves.duration,
            Self::Tract => &mut curves.tract,
            Self::Power => &mut curves.power,
        }
    }

    /// The lane's name, as the user sees it.
    pub(crate) fn name(self) -> &'static str {
        Self::ALL[self as usize].1
    }
}

/// A copy of the curves to edit, with one lane in hand.
pub struct Draft {
    /// The curves, with the edits so far.
    pub curves: Curves,
    /// The curve that edits go to.
    pub lane: Lane,
    /// Whether the host plays a song. Without one, a new curve starts again with each phrase.
    pub has_song: bool,
}

impl Draft {
    /// A draft of `curves` for a song or a recording, with the pitch curve in hand.
    pub fn new(curves: Curves) -> Self {
        Self { curves, lane: Lane::Pitch, has_song: true }
    }

    /// The curve in hand.
    pub fn curve(&self) -> &Curve {
        self.lane.of(&self.curves)
    }

    /// The points of the curve in hand.
    pub fn points(&self) -> &[Point] {
        self.curve().points()
    }

    /// The timebase of the curve in hand. Without a song, an empty curve runs on the phrase.
    pub fn timebase(&self) -> Timebase {
        if self.curve().is_empty() && !self.has_song { Timebase::Phrase } else { self.curve().timebase() }
    }

    /// The vertical axis of the curve in hand.
    pub fn scale(&self) -> ValueScale {
        match self.lane {
            Lane::Pitch if self.curves.absolute_pitch => ValueScale::Hertz,
            Lane::Pitch => ValueScale::Semitones,
            Lane::Duration => ValueScale::Duration,
            Lane::Tract => ValueScale::Tract,
            Lane::Power => ValueScale::Decibels,
        }
    }

    /// Adds a point, and gives its index. The point takes the shape of the element that it splits.
    pub fn add(&mut self, time: f64, value: f32) -> usize {
        let index = self.points().partition_point(|point| point.time <= time);
        let shape = index.checked_sub(1).map_or(Shape::Straight, |before| self.points()[before].shape);
        let point = Point { time, value: self.scale().hold(value), shape };
        self.edit(self.timebase(), |points| points.insert(index, point));
        index
    }

    /// Replaces the point at `index`. The new one stops at its neighbours' times.
    pub fn set(&mut self, index: usize, mut point: Point) {
        let time = |index: usize| self.points().get(index).map(|point| point.time);
        let earliest = time(index.wrapping_sub(1)).unwrap_or(self.points()[index].time.min(0.0));
        point.time = point.time.max(earliest).min(time(index + 1).unwrap_or(f64::MAX));
        point.value = self.scale().hold(point.value);
        self.edit(self.timebase(), |points| points[index] = point);
    }

    /// Removes the points at `indices`, which are ascending.
    pub fn remove(&mut self, indices: &[usize]) {
        let mut index = 0..;
        self.edit(self.timebase(), |points| {
            points.retain(|_| index.next().is_none_or(|at| indices.binary_search(&at).is_err()))
        });
    }

    /// Removes every point of the curve in hand.
    pub fn clear(&mut self) {
        self.edit(self.timebase(), Vec::clear);
    }

    /// Puts the curve on another timebase. Between seconds and bars, it keeps its speed at this tempo.
    pub fn set_timebase(&mut self, timebase: Timebase, bars_per_second: f64) {
        let per_second = |timebase| if matches!(timebase, Timebase::Bars(_)) { bars_per_second } else { 1.0 };
        let ratio = per_second(timebase) / per_second(self.timebase());
        self.edit(timebase, |points| points.iter_mut().for_each(|point| point.time *= ratio));
    }

    /// Applies `change` to the points of the curve in hand, unless the result is no valid curve. What is edited over
    /// the take is pinned to it.
    pub(super) fn edit(&mut self, timebase: Timebase, change: impl FnOnce(&mut Vec<Point>)) {
        let mut points = self.points().to_vec();
        change(&mut points);
        let reach = if timebase == Timebase::Timeline { widened(self.curve().reach(), &points) } else { Vec::new() };
        let Ok(curve) = Curve::new(points, timebase).map(|curve| curve.pinned().within(reach)) else { return };
        *self.lane.of_mut(&mut self.curves) = curve;
    }
}

/// A curve's `reach`, widened to the `points` that lie outside it. A lone point is joined to the one before it, or else
/// to the one after.
fn widened(reach: &[[f64; 2]], points: &[Point]) -> Vec<[f64; 2]> {
    if reach.is_empty() {
        return Vec::new();
    }
    let is_outside = |point: &Point| !reach.iter().any(|[start, end]| (*start..=*end).contains(&point.time));
    let (mut stretches, mut first) = (reach.to_vec(), 0);
    for run in points.chunk_by(|one, next| is_outside(one) == is_outside(next)) {
        let (last, neighbour) = (&run[run.len() - 1], points.get(if first > 0 { first - 1 } else { 1 }));
        let other = neighbour.filter(|_| run.len() == 1).unwrap_or(last).time;
        stretches.extend(is_outside(last).then_some([run[0].time.min(other), last.time.max(other)]));
        first += run.len();
    }
    stretches.sort_by(|one, other| one[0].total_cmp(&other[0]));
    stretches.dedup_by(|next, one| {
        let overlaps = next[0] <= one[1];
        one[1] = if overlaps { one[1].max(next[1]) } else { one[1] };
        overlaps
    });
    stretches
}
