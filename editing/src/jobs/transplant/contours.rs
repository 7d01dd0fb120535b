//! The donor's melody, timing and loudness, as curves over the input.

use epiglot_engine::{Curve, PitchFrame, Point, Shape, Timebase};

use crate::jobs::align::TimeMap;
use crate::recording::{Recording, level_db};

/// A shorter run of voiced frames is more often a tracking error than a syllable.
const LEAST_RUN_FRAMES: usize = 5;
/// How far a melody is narrowed or widened at most, so that a monotonous input still gets one.
const MOST_RANGE_RATIO: f32 = 1.5;
/// The window in which levels are compared: about a syllable's nucleus. Shorter would copy the donor's consonants too.
const LOUDNESS_WINDOW_SECONDS: f64 = 0.06;
/// The most that the input is raised or lowered.
const MOST_LOUDNESS_DB: f32 = 12.0;
/// Sound this far below the loudest is a pause, whose noise must not be raised.
const PAUSE_DEPTH_DB: f32 = 35.0;
/// A melody's spread is measured between these percentiles of its pitch.
const LOW_PERCENTILE: usize = 15;
const HIGH_PERCENTILE: usize = 85;
/// The least spread in log pitch, which keeps the ratio of two spreads finite.
const LEAST_SPREAD: f32 = 1e-3;

/// The duration curve that gives the input the donor's timing.
pub fn timing(map: &TimeMap) -> Curve {
    curve(map.stretches())
}

/// The pitch curve, in hertz, that gives the input the donor's melody. It is empty if either recording has no pitch.
pub fn melody(pitches: &[Vec<PitchFrame>; 2], map: &TimeMap, donor_range: bool) -> Curve {
    let [own, donor] = pitches.each_ref().map(|frames| log_pitch(frames));
    let (Some(own_range), Some(range)) = (PitchRange::of(&own), PitchRange::of(&donor)) else {
        return Curve::default();
    };
    let target = if donor_range { range } else { own_range };
    let scale = (target.spread / range.spread).clamp(MOST_RANGE_RATIO.recip(), MOST_RANGE_RATIO);
    let hertz = |pitch: f32| (target.centre + scale * (pitch - range.centre)).exp();
    curve(donor.iter().map(|&(seconds, pitch)| (map.input_seconds(seconds), hertz(pitch))))
}

/// Seconds and natural-log pitch of the voiced frames.
fn log_pitch(frames: &[PitchFrame]) -> Vec<(f64, f32)> {
    let runs = frames.split(|frame| frame.hertz.is_none()).filter(|run| run.len() >= LEAST_RUN_FRAMES);
    runs.flatten().filter_map(|frame| Some((frame.seconds, frame.hertz?.ln()))).collect()
}

/// A voice's log pitch, by quantiles, which creak and octave errors hardly move.
#[derive(Clone, Copy)]
struct PitchRange {
    centre: f32,
    spread: f32,
}

impl PitchRange {
    fn of(contour: &[(f64, f32)]) -> Option<Self> {
        let mut sorted: Vec<f32> = contour.iter().map(|point| point.1).collect();
        sorted.sort_by(f32::total_cmp);
        let percentile = |percent: usize| sorted.get(sorted.len() * percent / 100);
        let spread = (percentile(HIGH_PERCENTILE)? - percentile(LOW_PERCENTILE)?).max(LEAST_SPREAD);
        Some(Self { centre: *percentile(50)?, spread })
    }
}

/// The power curve, in decibels, that gives the input the donor's loudness. The input keeps its overall power.
pub fn loudness(voice: &Recording, donor: &Recording, map: &TimeMap) -> Curve {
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
        (seconds, (other + offset_db - own).max(-MOST_LOUDNESS_DB).min(most_db))
    }))
}

/// A curve of `values` against seconds of the input, which must be in order. Those that are not finite are left out.
fn curve(values: impl Iterator<Item = (f64, f32)>) -> Curve {
    let points = values.map(|(time, value)| Point { time, value, shape: Shape::Straight });
    let finite = points.filter(|point| point.time.is_finite() && point.value.is_finite());
    Curve::new(finite.collect(), Timebase::Timeline).expect("the points are in order, and few within the length limit")
}
