//! Praat's PitchTier and DurationTier, or a table, as curves: straight between points and level beyond them.

use std::path::Path;

use epiglot_engine::{Curve, Curves, Point, Shape, Timebase};

use crate::Error;
use crate::text::praat::Tokens;
use crate::text::table::{self, Quantity, Row};
use crate::text::{self, LineError};

/// Reads hertz against seconds, for an absolute pitch curve. Rows of 0 Hz or no value are unvoiced, and left out.
pub fn read_pitch_tier(path: &Path) -> Result<Curve, Error> {
    let mut rows = read_rows(path, Quantity::Pitch)?;
    rows.retain(|row| row.value.is_some_and(|hertz| hertz != 0.0));
    if rows.is_empty() {
        return Err(Error::read(path, "it holds no point with a pitch"));
    }
    curve(path, &rows, |curves, curve| (curves.pitch, curves.absolute_pitch) = (curve, true))
}

/// Reads ratios of duration against seconds of the input.
pub fn read_duration_tier(path: &Path) -> Result<Curve, Error> {
    curve(path, &read_rows(path, Quantity::Ratio)?, |curves, curve| curves.duration = curve)
}

fn read_rows(path: &Path, quantity: Quantity) -> Result<Vec<Row>, Error> {
    let class = if quantity == Quantity::Pitch { "PitchTier" } else { "DurationTier" };
    let text = text::read(path)?;
    if Tokens::recognises(&text) {
        return praat_rows(&text, class).map_err(|cause| Error::read(path, cause));
    }
    let rows = table::rows(&text, quantity).map_err(|cause| Error::read(path, cause))?;
    if rows.is_empty() {
        return Err(Error::read(path, format!("it is neither a {class} nor two columns of numbers")));
    }
    Ok(corners(rows, quantity))
}

/// Turns each row that is a span into points. A span's value holds from its start to its end. Between spans a pitch
/// glides, and the duration is left as it is.
fn corners(rows: Vec<Row>, quantity: Quantity) -> Vec<Row> {
    let mut corners = Vec::new();
    for row in rows {
        let Some(end) = row.end else {
            corners.push(row);
            continue;
        };
        let inside = [(row.time, row.value), (end, row.value)];
        let outside = |time| (quantity == Quantity::Ratio).then_some((time, Some(1.0)));
        let points = outside(row.time).filter(|_| row.time > 0.0).into_iter().chain(inside).chain(outside(end));
        corners.extend(points.map(|(time, value)| Row { time, end: None, value, ..row }));
    }
    corners
}

fn praat_rows(text: &str, class: &str) -> Result<Vec<Row>, LineError> {
    let mut tokens = Tokens::open(text, class)?;
    let mut rows: Vec<_> = (0..tokens.count("the number of points")?)
        .map(|_| {
            let (time, value) = (tokens.number("a point's time")?, tokens.number_if_defined("a point's value")?);
            Ok(Row { line: tokens.line(), time, end: None, value })
        })
        .collect::<Result<_, _>>()?;
    tokens.finish()?;
    // Praat takes points in any order.
    rows.sort_by(|one, other| one.time.total_cmp(&other.time));
    Ok(rows)
}

/// The curve through `rows`, or an error that names the faulty line. `place` puts a curve where the engine checks it
/// against the right range.
fn curve(path: &Path, rows: &[Row], place: fn(&mut Curves, Curve)) -> Result<Curve, Error> {
    let refuse = |row: &Row, problem: String| Error::read(path, LineError::new(row.line, problem));
    if let Some([earlier, row]) = rows.array_windows().find(|[earlier, row]| row.time < earlier.time) {
        return Err(refuse(row, format!("the time {} s is earlier than the {} s before it", row.time, earlier.time)));
    }
    let point = |row: &Row| match row.value.map(|value| value as f32) {
        Some(value) if value.is_finite() => Ok(Point { time: row.time, value, shape: Shape::Straight }),
        Some(_) => Err(refuse(row, "the value is too large".to_owned())),
        None => Err(refuse(row, "the value is undefined".to_owned())),
    };
    let points = rows.iter().map(point).collect::<Result<Vec<_>, _>>()?;
    let checked = |points: &[Point]| {
        let curve = Curve::new(points.to_vec(), Timebase::Timeline)?;
        let mut curves = Curves::default();
        place(&mut curves, curve.clone());
        curves.check().map(|()| curve)
    };
    checked(&points).map_err(|cause| {
        let stray = rows.iter().zip(&points).find_map(|(row, &point)| Some((row, checked(&[point]).err()?)));
        stray.map_or_else(|| Error::read(path, cause), |(row, cause)| refuse(row, cause.to_string()))
    })
}
