//! The `[curves.*]` tables of a preset.

use epiglot_engine::{Curve, Curves, Timebase};
use serde::Deserialize;
use toml::Value;

use super::batches::Batches;
use super::error::PresetError;
use super::point::{PointTable, point_line};

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table with timebase and points")]
struct CurveTable {
    #[serde(default)]
    timebase: TimebaseName,
    bars: Option<u16>,
    #[serde(default)]
    absolute: bool,
    #[serde(default)]
    pinned: bool,
    #[serde(default)]
    reach: Vec<[f64; 2]>,
    points: Vec<Value>,
}

#[derive(Default, Deserialize)]
#[serde(rename_all = "lowercase")]
enum TimebaseName {
    #[default]
    Timeline,
    Bars,
    Phrase,
}

/// Reads the value of the key `curves`.
pub fn read(value: Value, batches: &mut Batches) -> Result<Curves, PresetError> {
    let Value::Table(tables) = value else {
        return Err(PresetError::value("curves", "each curve is a table, such as [curves.pitch]"));
    };
    let mut curves = Curves::default();
    for (name, table) in tables {
        let key = format!("curves.{name}");
        let curve = match name.as_str() {
            "pitch" => &mut curves.pitch,
            "duration" => &mut curves.duration,
            "tract" => &mut curves.tract,
            "power" => &mut curves.power,
            _ => return Err(PresetError::UnknownKey(key)),
        };
        let table: CurveTable = table.try_into().map_err(|cause| PresetError::value(&key, cause))?;
        if table.absolute && name != "pitch" {
            return Err(PresetError::value(&key, "only the pitch curve can be absolute"));
        }
        curves.absolute_pitch |= table.absolute;
        *curve = table.curve(batches).map_err(|problem| PresetError::value(&key, problem))?;
    }
    curves.check().map_err(|cause| PresetError::value("curves", cause))?;
    Ok(curves)
}

impl CurveTable {
    fn curve(self, batches: &mut Batches) -> Result<Curve, String> {
        let timebase = match (&self.timebase, self.bars) {
            (TimebaseName::Timeline, None) => Timebase::Timeline,
            (TimebaseName::Phrase, None) => Timebase::Phrase,
            (TimebaseName::Bars, bars) => Timebase::Bars(bars.unwrap_or(1)),
            (_, Some(_)) => return Err("'bars' needs timebase = \"bars\"".to_owned()),
        };
        if self.pinned && timebase != Timebase::Timeline {
            return Err("'pinned' needs timebase = \"timeline\"".to_owned());
        }
        if !self.reach.as_flattened().is_sorted() {
            return Err("the times of 'reach' are out of order".to_owned());
        }
        let mut points = Vec::new();
        for value in self.points {
            match batches.take_points(&value) {
                Some(batch) => points.extend(batch),
                None => points.push(value.try_into::<PointTable>().map_err(|cause| cause.to_string())?.point()),
            }
        }
        let curve = Curve::new(points, timebase).map(|curve| curve.within(self.reach));
        curve.map(|curve| if self.pinned { curve.pinned() } else { curve }).map_err(|cause| cause.to_string())
    }
}

/// A table for each curve that is not at its default.
pub fn tables(curves: &Curves) -> String {
    [
        ("pitch", &curves.pitch, curves.absolute_pitch),
        ("duration", &curves.duration, false),
        ("tract", &curves.tract, false),
        ("power", &curves.power, false),
    ]
    .into_iter()
    .filter(|&(_, curve, absolute)| absolute || *curve != Curve::default())
    .map(|(name, curve, absolute)| table(name, curve, absolute))
    .collect()
}

fn table(name: &str, curve: &Curve, absolute: bool) -> String {
    let timebase = match curve.timebase() {
        Timebase::Bars(bars) => format!("\"bars\"\nbars = {bars}"),
        Timebase::Phrase => "\"phrase\"".to_owned(),
        Timebase::Timeline => "\"timeline\"".to_owned(),
    };
    let absolute = if absolute { "absolute = true\n" } else { "" };
    let pinned = if curve.is_pinned() { "pinned = true\n" } else { "" };
    let reach = if curve.reach().is_empty() { String::new() } else { format!("reach = {:?}\n", curve.reach()) };
    let points: String = curve.points().iter().map(point_line).collect();
    format!("\n[curves.{name}]\ntimebase = {timebase}\n{absolute}{pinned}{reach}points = [\n{points}]\n")
}
