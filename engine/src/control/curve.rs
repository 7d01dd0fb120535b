//! Drawn contours for pitch, duration, tract and power, made of rise, fall and connection elements.

use std::ops::RangeInclusive;

use num_traits::Float;

use super::parameters::{FILE_DURATIONS, TRACTS};
use super::scala::Scala;
use crate::take::NoteEdits;

/// The range of an absolute pitch curve.
pub const ABSOLUTE_PITCH_HZ: RangeInclusive<f32> = 20.0..=5000.0;
/// The range of a pitch curve that is added to the melody.
pub const PITCH_OFFSET_SEMITONES: RangeInclusive<f32> = -48.0..=48.0;
/// The range of the power curve.
pub const POWER_DB: RangeInclusive<f32> = -60.0..=24.0;

/// The element that leads from one point to the next.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Shape {
    /// A connection: a straight line.
    #[default]
    Straight,
    /// A rise or a fall: two parabolas, level at both ends.
    Eased,
}

/// The share of its movement that an element has made, `along` its length from 0 to 1.
pub fn progress<T: Float + From<f32>>(shape: Shape, along: T) -> T {
    let [half, one, two]: [T; 3] = [0.5, 1.0, 2.0].map(Into::into);
    match shape {
        Shape::Straight => along,
        Shape::Eased if along < half => two * along * along,
        Shape::Eased => one - two * (one - along) * (one - along),
    }
}

/// A corner of a [`Curve`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Point {
    /// The point's time in seconds, or in bars for [`Timebase::Bars`].
    pub time: f64,
    /// The point's value in the unit of the curve: see [`Curves`].
    pub value: f32,
    /// The shape of the element that leaves this point.
    pub shape: Shape,
}

/// What a curve's time is counted from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Timebase {
    /// The start of the host's song, or of the input file.
    #[default]
    Timeline,
    /// A loop of this many bars. A file is in 4/4 at 120 beats a minute.
    Bars(u16),
    /// The start of the latest phrase.
    Phrase,
}

/// Points that make no curve.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum CurveError {
    /// More points than [`Curve::MOST_POINTS`], with their count.
    #[error("{0} points are more than the {most} that a curve can have", most = Curve::MOST_POINTS)]
    TooManyPoints(usize),
    /// A point whose time or value is not finite, with its place, counted from 1.
    #[error("point {0} is not a finite number")]
    NotFinite(usize),
    /// A point that is out of order, with its place, counted from 1.
    #[error("point {0} is earlier than the one before it")]
    OutOfOrder(usize),
    /// [`Timebase::Bars`] of zero.
    #[error("a loop needs at least one bar")]
    EmptyLoop,
    /// A value that the curve's quantity cannot take.
    #[error("{value} in the {curve} curve is outside {} to {}", range.start(), range.end())]
    OutOfRange {
        /// The curve's name.
        curve: &'static str,
        /// The value.
        value: f32,
        /// The values that the curve can take.
        range: RangeInclusive<f32>,
    },
}

/// A value over time. It is level before its first point and after its last. The default has none, and does nothing.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Curve {
    points: Vec<Point>,
    timebase: Timebase,
    is_pinned: bool,
    /// The stretches of time in which the curve has a value, in order. With none, it has one at all times.
    reach: Vec<[f64; 2]>,
}

impl Curve {
    /// The most points that a curve can have: over two hours of a pitch track at 4 ms.
    pub const MOST_POINTS: usize = 2_000_000;

    /// A curve through `points`, whose times must not fall. Two points at one time make a step.
    pub fn new(points: Vec<Point>, timebase: Timebase) -> Result<Self, CurveError> {
        if points.len() > Self::MOST_POINTS {
            return Err(CurveError::TooManyPoints(points.len()));
        }
        if let Some(index) = points.iter().position(|point| !point.time.is_finite() || !point.value.is_finite()) {
            return Err(CurveError::NotFinite(index + 1));
        }
        if let Some(index) = points.array_windows().position(|[one, next]| next.time < one.time) {
            return Err(CurveError::OutOfOrder(index + 2));
        }
        if timebase == Timebase::Bars(0) {
            return Err(CurveError::EmptyLoop);
        }
        Ok(Self { points, timebase, is_pinned: false, reach: Vec::new() })
    }

    /// Pins a curve on the timeline to the input: where slowed speech trails the song, each point waits for the sound
    /// that came in at its time. In a file, every curve does. An empty curve, or one on another timebase, stays as it
    /// is.
    #[must_use]
    pub fn pinned(self) -> Self {
        Self { is_pinned: self.timebase == Timebase::Timeline && !self.is_empty(), ..self }
    }

    /// Limits the curve to these stretches of time, which are in order and apart. It is no part of the API.
    #[doc(hidden)]
    #[must_use]
    pub fn within(self, reach: Vec<[f64; 2]>) -> Self {
        Self { reach: if self.is_empty() { Vec::new() } else { reach }, ..self }
    }

    /// The stretches to which the curve is limited, if any. It is no part of the API.
    #[doc(hidden)]
    pub fn reach(&self) -> &[[f64; 2]] {
        &self.reach
    }

    /// Whether the curve is [`pinned`](Self::pinned) to the input.
    pub fn is_pinned(&self) -> bool {
        self.is_pinned
    }

    /// The points, in order of time.
    pub fn points(&self) -> &[Point] {
        &self.points
    }

    /// What the points' times are counted from.
    pub fn timebase(&self) -> Timebase {
        self.timebase
    }

    /// Whether the curve has no points.
    pub fn is_empty(&self) -> bool {
        self.points.is_empty()
    }

    /// The value at `time`; `None` if the curve has no points, or if the editor has limited it to other times.
    pub fn value_at(&self, time: f64) -> Option<f32> {
        let stretch = self.reach.get(self.reach.partition_point(|[_, end]| *end < time));
        if !self.reach.is_empty() && stretch.is_none_or(|[start, _]| time < *start) {
            return None;
        }
        let next = self.points.partition_point(|point| point.time <= time);
        let (from, to) = match (self.points.get(next.wrapping_sub(1)), self.points.get(next)) {
            (Some(from), Some(to)) => (from, to),
            (one, other) => return one.or(other).map(|point| point.value),
        };
        let along = ((time - from.time) / (to.time - from.time)) as f32;
        Some(from.value + progress(from.shape, along) * (to.value - from.value))
    }
}

/// The part of a sound that fits in no parameter: the four curves, a Scala scale, and the edits of single notes. The
/// default changes nothing.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Curves {
    /// Semitones added to the pitch or, with `absolute_pitch`, the pitch in hertz.
    pub pitch: Curve,
    /// Whether the pitch curve replaces the melody.
    pub absolute_pitch: bool,
    /// Multiplies Duration.
    pub duration: Curve,
    /// Multiplies Tract.
    pub tract: Curve,
    /// Decibels added to the changed voice.
    pub power: Curve,
    /// The scale for [`NotesFrom::Scala`](crate::NotesFrom::Scala). Without one, no note is allowed.
    pub scala: Option<Scala>,
    /// What has been done to single notes of a take.
    pub note_edits: NoteEdits,
}

impl Curves {
    /// Each curve with its name and range.
    pub(crate) fn ranges(&self) -> [(&'static str, &Curve, RangeInclusive<f32>); 4] {
        [
            ("pitch", &self.pitch, if self.absolute_pitch { ABSOLUTE_PITCH_HZ } else { PITCH_OFFSET_SEMITONES }),
            ("duration", &self.duration, FILE_DURATIONS),
            ("tract", &self.tract, TRACTS),
            ("power", &self.power, POWER_DB),
        ]
    }

    /// Names the first value that is out of range. The engine would hold it at the limit.
    pub fn check(&self) -> Result<(), CurveError> {
        self.ranges().into_iter().try_for_each(|(name, curve, range)| {
            let stray = curve.points.iter().find(|point| !range.contains(&point.value));
            stray.map_or(Ok(()), |point| Err(CurveError::OutOfRange { curve: name, value: point.value, range }))
        })
    }
}
