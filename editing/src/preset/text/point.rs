//! One point of a curve in a preset's text.

use epiglot_engine::{Point, Shape};
use serde::Deserialize;

/// A point as TOML spells it.
#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a point such as { time = 0.5, value = 2 }")]
pub struct PointTable {
    time: f64,
    value: f32,
    #[serde(default)]
    shape: ShapeName,
}

#[derive(Default, Deserialize)]
#[serde(rename_all = "lowercase")]
enum ShapeName {
    #[default]
    Straight,
    Eased,
}

impl PointTable {
    pub fn point(&self) -> Point {
        let shape = match self.shape {
            ShapeName::Straight => Shape::Straight,
            ShapeName::Eased => Shape::Eased,
        };
        Point { time: self.time, value: self.value, shape }
    }
}

/// The point as one line of a curve's `points`.
pub fn point_line(Point { time, value, shape }: &Point) -> String {
    let shape = if *shape == Shape::Eased { ", shape = \"eased\"" } else { "" };
    format!("    {{ time = {time:?}, value = {value:?}{shape} }},\n")
}
