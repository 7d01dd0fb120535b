//! The curves as Praat's tiers, which have straight lines only, in seconds.

use epiglot_engine::internal::hertz_of;
use epiglot_engine::{Curve, Curves, Timebase};

use super::scene::Scene;
use super::splice::straight_pieces;
use crate::take::seconds_of;

/// The least time between two points. Praat keeps only one point at any time, so the two of a step must be parted.
const STEP_SECONDS: f64 = 1e-4;

/// A tier for each curve in use: its class, which is also its file's extension, and its text. An error is a sentence
/// for the user.
pub fn praat_tiers(curves: &Curves, scene: &Scene) -> Result<Vec<(&'static str, String)>, String> {
    let plain = |curve: &Curve| corners(curve, scene.axis.bars_per_second);
    let pitch = if curves.absolute_pitch || curves.pitch.is_empty() {
        plain(&curves.pitch)
    } else {
        melody(&curves.pitch, scene)?
    };
    let all = [
        ("PitchTier", pitch),
        ("DurationTier", plain(&curves.duration)),
        ("RealTier", plain(&curves.tract)),
        ("IntensityTier", plain(&curves.power)),
    ];
    let end = all.iter().filter_map(|(_, points)| Some(points.last()?.0)).fold(0.0, f64::max);
    let end = end.max(scene.heard.take.extent().map_or(0.0, |extent| extent[1])) + STEP_SECONDS;
    let in_use = all.iter().filter(|(_, points)| !points.is_empty());
    let tiers: Vec<_> = in_use.map(|(class, points)| (*class, text(class, points, end))).collect();
    if tiers.is_empty() { Err("There is no curve to export yet".to_owned()) } else { Ok(tiers) }
}

/// The pitch that was heard plus the `offset` curve, as seconds and hertz, which is what a PitchTier holds.
fn melody(offset: &Curve, scene: &Scene) -> Result<Vec<(f64, f32)>, String> {
    let heard = &scene.heard;
    if heard.take.extent().is_none() || offset.timebase() != scene.axis.timebase {
        return Err(
            "A PitchTier holds hertz, so an Offset curve needs its take: show the Pitch curve, and play the song"
                .to_owned(),
        );
    }
    let point =
        |seconds: f64, note: f32| Some((seconds, hertz_of(note + offset.value_at(seconds * heard.per_second)?)));
    Ok(heard.take.all_slots().filter_map(|(index, slot)| point(seconds_of(index), slot.note?)).collect())
}

/// The curve as seconds and values that straight lines join.
fn corners(curve: &Curve, bars_per_second: f64) -> Vec<(f64, f32)> {
    let per_second = if matches!(curve.timebase(), Timebase::Bars(_)) { bars_per_second } else { 1.0 };
    let pieces = curve.points().array_windows().flat_map(|&[from, to]| straight_pieces(from, to));
    let mut latest = f64::MIN;
    let corners = pieces.chain(curve.points().last().copied()).map(|point| {
        latest = (point.time / per_second).max(latest + STEP_SECONDS);
        (latest, point.value)
    });
    corners.collect()
}

/// A tier in Praat's long text format.
fn text(class: &str, points: &[(f64, f32)], end: f64) -> String {
    let (start, count) = (points[0].0.min(0.0), points.len());
    let lines: String = (1..)
        .zip(points)
        .map(|(number, (time, value))| format!("points [{number}]:\n    number = {time:.6}\n    value = {value}\n"))
        .collect();
    format!(
        "File type = \"ooTextFile\"\nObject class = \"{class}\"\n\nxmin = {start}\nxmax = {end:.6}\npoints: size = {count}\n{lines}"
    )
}
