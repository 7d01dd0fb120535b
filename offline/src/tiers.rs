//! Praat's PitchTier and DurationTier, or two columns, as curves: straight between points and level beyond them.

use std::path::Path;

use epiglot_engine::{Curve, Curves, Point, Shape, Timebase};

use crate::Error;
use crate::text::praat::Tokens;
use crate::text::table::{self, Row};
use crate::text::{self, LineError};

/// Reads hertz against seconds, for an absolute pitch curve. Rows of 0 Hz are unvoiced, and left out.
pub fn read_pitch_tier(path: &Path) -> Result<Curve, Error> {
    let mut rows = read_rows(path, "PitchTier")?;
    rows.retain(|row| row.value != 0.0);
    if rows.is_empty() {
        return Err(Error::read(path, "it holds no point with a pitch"));
    }
    curve(path, &rows, |curves, curve| (curves.pitch, curves.absolute_pitch) = (curve, true))
}

/// Reads ratios of duration against seconds of the input.
pub fn read_duration_tier(path: &Path) -> Result<Curve, Error> {
    curve(path, &read_rows(path, "DurationTier")?, |curves, curve| curves.duration = curve)
}

fn read_rows(path: &Path, class: &str) -> Result<Vec<Row>, Error> {
    let text = text::read(path)?;
    if Tokens::recognises(&text) {
        return praat_rows(&text, class).map_err(|cause| Error::read(path, cause));
    }
    let rows = table::rows(&text).map_err(|cause| Error::read(path, cause))?;
    if rows.is_empty() {
        return Err(Error::read(path, format!("it is neither a {class} nor two columns of numbers")));
    }
    Ok(rows)
}

fn praat_rows(text: &str, class: &str) -> Result<Vec<Row>, LineError> {
    let mut tokens = Tokens::open(text, class)?;
    tokens.number("the start time")?;
    tokens.number("the end time")?;
    let rows = (0..tokens.count("the number of points")?)
        .map(|_| {
            let (time, value) = (tokens.number("a point's time")?, tokens.number("a point's value")?);
            Ok(Row { line: tokens.line(), time, value })
        })
        .collect::<Result<_, _>>()?;
    tokens.finish()?;
    Ok(rows)
}

/// `place` puts a curve where the engine checks it against the right range.
fn curve(path: &Path, rows: &[Row], place: fn(&mut Curves, Curve)) -> Result<Curve, Error> {
    let refuse = |row: &Row, problem: String| Error::read(path, LineError::new(row.line, problem));
    if let Some([earlier, row]) = rows.array_windows().find(|[earlier, row]| row.time < earlier.time) {
        return Err(refuse(row, format!("the time {} s is earlier than the {} s before it", row.time, earlier.time)));
    }
    let checked = |rows: &[Row]| {
        let point = |row: &Row| Point { time: row.time, value: row.value as f32, shape: Shape::Straight };
        let curve = Curve::new(rows.iter().map(point).collect(), Timebase::Timeline)?;
        let mut curves = Curves::default();
        place(&mut curves, curve.clone());
        curves.check().map(|()| curve)
    };
    checked(rows).map_err(|cause| match rows.chunks(1).find_map(|row| Some((&row[0], checked(row).err()?))) {
        Some((row, cause)) => refuse(row, cause.to_string()),
        None => Error::read(path, cause),
    })
}
