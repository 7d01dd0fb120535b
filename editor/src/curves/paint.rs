//! Draws the grid, the curve and the playhead.

use egui::{Align2, Painter, Pos2, Rect, Stroke, StrokeKind, vec2};
use epiglot_editing::edit::ValueScale;
use epiglot_editing::take::TimeAxis;
use epiglot_engine::{Curve, Timebase};

use super::group::grips;
use super::view::View;
use crate::theme::{ACCENT, BACKGROUND, BODY, DIM_TEXT, GAP, GRID, INPUT, OUTPUT, SMALL, TEXT};

/// The least room for a label on the time axis.
const TIME_LABEL_PIXELS: f64 = 64.0;
/// The least room for a label on the axis of heights.
const HEIGHT_LABEL_PIXELS: f32 = 20.0;
/// The list of steps between the labels of heights, ascending. The first that leaves room is used.
const LABEL_STEPS_SEMITONES: [i32; 5] = [1, 2, 3, 6, 12];
/// The step between the labels of heights where none of that list leaves room.
const WIDEST_LABEL_STEP_SEMITONES: i32 = 24;
/// Beats that are closer than this are not drawn.
const BEAT_PIXELS: f64 = 6.0;

/// The plot in one frame. Each method draws one layer.
pub struct Picture<'a> {
    /// A painter that is clipped to `rect`.
    pub painter: Painter,
    pub rect: Rect,
    pub view: &'a View,
    pub scale: ValueScale,
}

impl Picture<'_> {
    /// Draws the grid, and its labels with `margin`, which paints outside the plot.
    pub fn grid(&self, margin: &Painter, axis: &TimeAxis, shows_beats: bool) {
        if axis.end().is_finite() {
            let beyond = Rect::everything_right_of(self.x(axis.end()));
            self.painter.rect_filled(beyond.intersect(self.rect), 0.0, BACKGROUND.gamma_multiply(0.7));
        }
        self.height_lines(margin);
        let in_bars = matches!(axis.timebase, Timebase::Bars(_));
        let pixels_a_unit = f64::from(self.rect.width()) / self.view.span;
        let on_beats = (shows_beats || in_bars) && axis.beat * pixels_a_unit > BEAT_PIXELS;
        if on_beats {
            for (count, time) in self.multiples(axis.origin, axis.beat) {
                let width = if count % i64::from(axis.beats_a_bar) == 0 { 2.0 } else { 1.0 };
                self.painter.vline(self.x(time), self.rect.y_range(), Stroke::new(width, GRID));
            }
        }
        let step = round_step(TIME_LABEL_PIXELS / pixels_a_unit).max(if in_bars { 1.0 } else { 0.0 });
        let decimals = (-step.log10()).ceil().max(0.0) as usize;
        for (_, time) in self.multiples(0.0, step) {
            if !on_beats {
                self.painter.vline(self.x(time), self.rect.y_range(), Stroke::new(1.0, GRID));
            }
            let text = if in_bars { format!("bar {}", time + 1.0) } else { format!("{time:.decimals$} s") };
            let place = Pos2::new(self.x(time), self.rect.bottom() + 3.0);
            if place.x < self.rect.right() - 2.0 * GAP {
                margin.text(place, Align2::CENTER_TOP, text, SMALL, DIM_TEXT);
            }
        }
    }

    fn height_lines(&self, margin: &Painter) {
        let pixels_a_step = self.rect.height() / self.view.height_span;
        let step = LABEL_STEPS_SEMITONES.into_iter().find(|&step| step as f32 * pixels_a_step >= HEIGHT_LABEL_PIXELS);
        let heights = self.view.low.ceil() as i32..=(self.view.low + self.view.height_span).floor() as i32;
        for height in heights.filter(|height| height % step.unwrap_or(WIDEST_LABEL_STEP_SEMITONES) == 0) {
            let y = self.view.place(self.rect, 0.0, height as f32).y;
            if height == 0 {
                self.painter.hline(self.rect.x_range(), y, Stroke::new(1.0, ACCENT.gamma_multiply(0.3)));
            }
            if y > self.rect.top() + SMALL.size / 2.0 {
                let place = Pos2::new(self.rect.right() + GAP / 2.0, y);
                margin.text(place, Align2::LEFT_CENTER, self.scale.label(height), SMALL, DIM_TEXT);
            }
        }
    }

    /// The times on show that are a whole count of `step` from `origin`, with that count.
    fn multiples(&self, origin: f64, step: f64) -> impl Iterator<Item = (i64, f64)> {
        let [first, last] = [self.view.start.max(0.0), self.view.start + self.view.span].map(|at| (at - origin) / step);
        (first.ceil() as i64..=last.floor() as i64).map(move |count| (count, origin + count as f64 * step))
    }

    pub fn legend(&self) {
        let mut corner = self.rect.right_top() + vec2(-GAP, GAP / 2.0);
        for (name, colour) in [("Curve", ACCENT), ("Result", OUTPUT), ("Heard", INPUT)] {
            corner =
                self.painter.text(corner, Align2::RIGHT_TOP, name, SMALL, colour).left_top() - vec2(1.5 * GAP, 0.0);
        }
    }

    /// Draws the box about the selected `group` of points, and the selection `band` that is being dragged.
    pub fn boxes(&self, group: Option<Rect>, band: Option<Rect>) {
        for rect in group.into_iter().chain(band) {
            self.painter.rect(rect, 0, ACCENT.gamma_multiply(0.08), Stroke::new(1.0, ACCENT), StrokeKind::Middle);
        }
        for grip in group.into_iter().flat_map(grips) {
            self.painter.rect_filled(grip.shrink(2.0), 0, ACCENT);
        }
    }

    /// Draws the curve by reading it at every pixel as the engine does, so the cost does not grow with the points.
    pub fn curve(&self, curve: &Curve) {
        let line = (0..=self.rect.width() as usize).filter_map(|pixel| {
            let time = self.view.time_at(self.rect, self.rect.left() + pixel as f32);
            Some(self.view.place(self.rect, time, self.scale.height(curve.value_at(time)?)))
        });
        self.painter.line(line.collect(), Stroke::new(1.5, ACCENT));
    }

    pub fn playhead(&self, now: Option<f64>, cursor: Option<f64>) {
        for (time, colour) in [(now, TEXT), (cursor, ACCENT)] {
            time.map(|time| self.painter.vline(self.x(time), self.rect.y_range(), Stroke::new(1.0, colour)));
        }
    }

    pub fn handle(&self, centre: Pos2, lit: bool) {
        let (radius, fill) = if lit { (6.0, TEXT) } else { (4.0, BACKGROUND) };
        self.painter.circle(centre, radius, fill, Stroke::new(2.0, ACCENT));
    }

    pub fn hint(&self, text: &str) {
        self.painter.text(self.rect.lerp_inside(vec2(0.5, 0.25)), Align2::CENTER_CENTER, text, BODY, TEXT);
    }

    pub fn x(&self, time: f64) -> f32 {
        self.view.place(self.rect, time, 0.0).x
    }
}

/// The first of 1, 2 and 5 times a power of ten that reaches `least`.
fn round_step(least: f64) -> f64 {
    let decade = 10_f64.powf(least.log10().floor());
    decade * [1.0, 2.0, 5.0].into_iter().find(|digit| digit * decade >= least).unwrap_or(10.0)
}
