//! Fits a recording, or a part of it, to a length.

use epiglot_engine::{Curve, Point, Shape, Timebase};

use super::draft::{Draft, Lane};
use super::pace::Pace;
use super::value_scale::ValueScale;
use crate::jobs::align::STRETCH_RATIOS;

/// How often the search for a stretch halves its bracket, which leaves less than an `f32` can tell.
const SEARCH_STEPS: u8 = 28;
/// A result that misses its length by more than this share of it could not be fitted.
const MISS_SHARE: f64 = 1e-4;

/// The Duration with which a recording of `length` seconds lasts the `wanted` ones, under this duration `curve`. An
/// error is a sentence for the user.
pub fn duration_for(wanted: f64, curve: &Curve, length: f64) -> Result<f32, String> {
    check_timebase(curve)?;
    if curve.is_empty() && STRETCH_RATIOS.contains(&(wanted / length)) {
        return Ok((wanted / length) as f32);
    }
    search(wanted, [*STRETCH_RATIOS.start(), *STRETCH_RATIOS.end()], |duration| {
        Pace::new(duration, curve, length).result_of(length)
    })
}

impl Draft {
    /// Stretches this `span` of a recording, by the duration curve, until it lasts the `wanted` seconds at this
    /// `duration`. What follows comes earlier or later. An error is a sentence for the user, and changes nothing.
    pub fn fit_span(&mut self, span: [f64; 2], wanted: f64, duration: f32) -> Result<(), String> {
        let old = &self.curves.duration;
        check_timebase(old)?;
        let at = |time: f64| Point { time, value: old.value_at(time).unwrap_or(1.0), shape: Shape::Straight };
        let inner = old.points().iter().filter(|point| span[0] < point.time && point.time < span[1]).copied();
        // The end is read from inside, as the curve may step there.
        let end = Point { time: span[1], ..at(span[1].next_down()) };
        let part = Vec::from_iter([at(span[0])].into_iter().chain(inner).chain([end]));
        let scaled = |ratio: f32| {
            Vec::from_iter(
                part.iter().map(|point| Point { value: ValueScale::Duration.hold(ratio * point.value), ..*point }),
            )
        };
        let length_at = |ratio: f32| {
            Pace::new(duration, &Curve::new(scaled(ratio), Timebase::Timeline).unwrap_or_default(), span[1])
                .length_of(span)
        };
        let widest = STRETCH_RATIOS.end() / STRETCH_RATIOS.start();
        let points = scaled(search(wanted, [widest.recip(), widest], length_at)?);
        self.replace_span(Lane::Duration, points);
        Ok(())
    }

    /// Puts `points` in place of those that they span in the timeline's curve of `lane`, with a step at each end.
    pub(super) fn replace_span(&mut self, lane: Lane, points: Vec<Point>) {
        let own_lane = std::mem::replace(&mut self.lane, lane);
        if self.curve().is_empty() {
            self.edit(Timebase::Timeline, |_| {});
        }
        self.splice(points, 0.0);
        self.lane = own_lane;
    }
}

/// Refuses a duration curve whose effect on the length is not known.
pub(super) fn check_timebase(curve: &Curve) -> Result<(), String> {
    match curve.is_empty() || curve.timebase() == Timebase::Timeline {
        true => Ok(()),
        false => {
            Err("The Duration curve repeats, so the length is not known. Clear it, or put it on the Timeline"
                .to_owned())
        }
    }
}

/// The ratio within `bracket` at which `length_at`, which never falls, gives the `wanted` seconds.
fn search(wanted: f64, mut bracket: [f64; 2], length_at: impl Fn(f32) -> f64) -> Result<f32, String> {
    let [shortest, longest] = bracket.map(|ratio| length_at(ratio as f32));
    if !(shortest * (1.0 - MISS_SHARE)..=longest * (1.0 + MISS_SHARE)).contains(&wanted) {
        return Err(format!("{wanted} s is out of reach. This can be made {shortest:.2} to {longest:.2} s long"));
    }
    for _ in 0..SEARCH_STEPS {
        let middle = (bracket[0] * bracket[1]).sqrt();
        bracket[usize::from(length_at(middle as f32) >= wanted)] = middle;
    }
    Ok(bracket[1] as f32)
}
