//! The donor's timing and loudness, as curves over the input.

use epiglot_engine::{Curve, Point, Shape, Timebase};

use crate::jobs::align::TimeMap;
use crate::recording::{Recording, level_db};

/// The window in which levels are compared: about a syllable's nucleus. Shorter would copy the donor's consonants too.
const LOUDNESS_WINDOW_SECONDS: f64 = 0.06;
/// The most that the input is raised or lowered.
const MOST_LOUDNESS_DB: f32 = 12.0;
/// Sound this far below the loudest is a pause, whose noise must not be raised.
const PAUSE_DEPTH_DB: f32 = 35.0;

/// The duration curve that gives the input the donor's timing.
pub fn timing(map: &TimeMap) -> Curve {
    curve(map.stretches())
}

/// The power curve, in decibels, that gives the input this `share` of the donor's loudness. The input keeps its overall
/// power.
pub fn loudness(voice: &Recording, donor: &Recording, map: &TimeMap, share: f32) -> Curve {
    let level = |recording: &Recording, seconds: f64| {
        let window = recording.frames_in(LOUDNESS_WINDOW_SECONDS);
        level_db(recording.span(recording.frames_in(seconds).saturating_sub(window / 2), window))
    };
    let levels: Vec<_> = map.knots().map(|[own, other]| (own, [level(voice, own), level(donor, other)])).collect();
    let total_db = |side: usize| 10.0 * levels.iter().map(|(_, db)| 10_f32.powf(0.1 * db[side])).sum::<f32>().log10();
    let offset_db = total_db(0) - total_db(1);
    let pause_db = levels.iter().map(|(_, db)| db[0]).fold(f32::MIN, f32::max) - PAUSE_DEPTH_DB;
    curve(levels.iter().map(|&(seconds, [own, other])| {
        let most_db = (own - pause_db).clamp(0.0, MOST_LOUDNESS_DB);
        (seconds, share * (other + offset_db - own).max(-MOST_LOUDNESS_DB).min(most_db))
    }))
}

/// A curve of `values` against seconds of the input, which must be in order. Those that are not finite are left out.
pub fn curve(values: impl Iterator<Item = (f64, f32)>) -> Curve {
    let points = values.map(|(time, value)| Point { time, value, shape: Shape::Straight });
    let finite = points.filter(|point| point.time.is_finite() && point.value.is_finite());
    Curve::new(finite.collect(), Timebase::Timeline).expect("the points are in order, and few within the length limit")
}
