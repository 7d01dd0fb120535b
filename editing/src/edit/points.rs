//! What is done to many points at once: moving, smoothing, copying and pasting.
//!
//! `selected` is always the indices of points in the draft's curve, in ascending order.

use std::ops::Range;

use epiglot_engine::{Point, Shape};

use super::draft::Draft;
use super::scene::Scene;

/// A paste joins the rest of the curve within this time.
const EDGE_SECONDS: f64 = 0.03;
/// An eased element up to this long is taken for the edge of a stroke, a paste or a syllable's edit.
const LONGEST_EDGE_SECONDS: f64 = 0.045;

impl Draft {
    /// Moves the selected points. `shift` takes a point's time and height, and gives the change of each. A point stops
    /// at one that is not selected.
    pub fn move_points(&mut self, selected: &[usize], scene: &Scene, shift: impl Fn(f64, f32) -> (f64, f32)) {
        let (scale, mut moved) = (self.scale(), self.points().to_vec());
        for run in selected.chunk_by(|one, next| next - one == 1) {
            let (first, last) = (run[0], run[run.len() - 1]);
            let time = |index: usize| self.points().get(index).map(|point| point.time);
            let earliest = time(first.wrapping_sub(1)).unwrap_or(moved[first].time.min(0.0));
            let latest = time(last + 1).unwrap_or(scene.axis.end().max(moved[last].time));
            for &index in run {
                let point = &mut moved[index];
                let (delay, rise) = shift(point.time, scale.height(point.value));
                point.time = (point.time + delay).clamp(earliest, latest);
                if rise != 0.0 && !is_foot(self.points(), run, index, scene) {
                    point.value = scale.hold(scale.value(scale.height(point.value) + rise));
                }
            }
        }
        self.edit(self.timebase(), |points| *points = moved);
    }

    /// Moves each selected point half way to the line between its selected neighbours. The first and the last stay.
    pub fn smooth(&mut self, selected: &[usize]) {
        let old = self.points().to_vec();
        self.edit(self.timebase(), |points| {
            for &[before, index, after] in selected.array_windows() {
                let along = (old[index].time - old[before].time) / (old[after].time - old[before].time).max(1e-9);
                let on_line = old[before].value + along as f32 * (old[after].value - old[before].value);
                points[index].value = old[index].value.midpoint(on_line);
            }
        });
    }

    /// The selected points, with times from the first of them.
    pub fn copy(&self, selected: &[usize]) -> Vec<Point> {
        let points = selected.iter().map(|&index| self.points()[index]);
        let start = points.clone().next().map_or(0.0, |first| first.time);
        points.map(|point| Point { time: point.time - start, ..point }).collect()
    }

    /// Pastes at the `cursor`, or else after the selected points, or else at the playhead. Gives the new points'
    /// indices.
    pub fn paste(
        &mut self,
        mut points: Vec<Point>,
        cursor: Option<f64>,
        selected: &[usize],
        scene: &Scene,
    ) -> Range<usize> {
        let edge = EDGE_SECONDS * scene.heard.per_second;
        let after_selection = selected.last().map(|&index| self.points()[index].time + 2.0 * edge);
        let start = cursor.or(after_selection).or(scene.axis.now).unwrap_or(0.0);
        points.iter_mut().for_each(|point| point.time += start);
        let count = points.len();
        self.splice(points, edge);
        let first = self.points().partition_point(|point| point.time < start);
        first..first + count
    }
}

/// Whether the point is where a stroke or a syllable's edit joins the rest of the curve, which must not rise with it.
fn is_foot(points: &[Point], run: &[usize], index: usize, scene: &Scene) -> bool {
    let is_edge = |from: usize| {
        let length = points[from + 1].time - points[from].time;
        points[from].shape == Shape::Eased && length <= LONGEST_EDGE_SECONDS * scene.heard.per_second
    };
    run.len() > 2 && (index == run[0] && is_edge(index) || index == run[run.len() - 1] && is_edge(index - 1))
}
