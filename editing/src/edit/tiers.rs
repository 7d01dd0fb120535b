//! The curves as Praat's tiers, which have straight lines only, in seconds.

use epiglot_engine::internal::{hertz_of, note_of};
use epiglot_engine::{Curve, Curves, Timebase};

use super::draft::{Draft, Lane};
use super::scene::Scene;
use super::splice::straight_pieces;
use crate::take::seconds_of;

/// The least time between two points. Praat keeps only one point at any time, so the two of a step must be parted.
const STEP_SECONDS: f64 = 1e-4;

/// A tier for each curve in use, with the notes' edits: its class, which is also its file's extension, and its text. An error is a sentence
/// for the user.
pub fn praat_tiers(curves: &Curves, scene: &Scene) -> Result<Vec<(&'static str, String)>, String> {
    let plain = |curve: &Curve| corners(curve, scene.axis.bars_per_second);
    let mut notes = scene.sheet.heard_edits().passages().iter().flat_map(|passage| passage.notes());
    let is_whole = curves.absolute_pitch && curves.pitch.reach().is_empty() || curves.pitch.is_empty();
    let pitch =
        if is_whole && !notes.any(|note| note.edit.is_by_hand) { plain(&curves.pitch) } else { melody(curves, scene)? };
    let mut draft = Draft::new(curves.clone());
    draft.bake(scene.sheet.heard_edits(), &[Lane::Duration, Lane::Tract, Lane::Power], scene)?;
    let curves = &draft.curves;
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

/// The pitch that was heard, with the pitch curve and the notes' edits: seconds and hertz, as a PitchTier holds them.
fn melody(curves: &Curves, scene: &Scene) -> Result<Vec<(f64, f32)>, String> {
    let (heard, edits) = (&scene.heard, scene.sheet.heard_edits());
    if heard.take.extent().is_none() || !curves.pitch.is_empty() && curves.pitch.timebase() != scene.axis.timebase {
        return Err(
            "A PitchTier holds hertz, so an Offset curve needs its take: show the Pitch curve, and play the song"
                .to_owned(),
        );
    }
    let point = |slot: i64, note: f32| {
        let (seconds, found) = (seconds_of(slot), edits.place_at(slot).map(|place| place.found));
        let change = found.and_then(|at| Some(edits.passage(at.passage)?.change_at(seconds - at.shift_seconds)));
        let change = change.unwrap_or_default();
        let drawn = match curves.pitch.value_at(seconds * heard.per_second) {
            Some(hertz) if curves.absolute_pitch => note_of(hertz),
            offset => note + change.shape + offset.unwrap_or(0.0),
        };
        (seconds, hertz_of(drawn + change.shift))
    };
    Ok(heard.take.all_slots().filter_map(|(index, slot)| Some(point(index, slot.note()?))).collect())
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
