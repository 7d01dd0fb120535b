//! Draws the grid, the curve and the playhead.

use egui::{Align2, Painter, Pos2, Rect, Stroke, StrokeKind, vec2};
use epiglot_editing::edit::ValueScale;
use epiglot_editing::take::TimeAxis;
use epiglot_engine::{Curve, Timebase};

use super::group::grips;
use super::view::View;
use crate::controls::tidy;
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
    /// Draws the lines of time, and their labels with `margin`, which paints outside the plot. The timeline's ruler
    /// `counts_bars` or else seconds.
    pub fn ruler(&self, margin: &Painter, axis: &TimeAxis, counts_bars: bool, shows_beats: bool) {
        if axis.end().is_finite() {
            let beyond = Rect::everything_right_of(self.x(axis.end()));
            self.painter.rect_filled(beyond.intersect(self.rect), 0.0, BACKGROUND.gamma_multiply(0.7));
        }
        let in_bars = matches!(axis.timebase, Timebase::Bars(_)) || counts_bars && axis.timebase == Timebase::Timeline;
        let (pixels_a_unit, beats_a_bar) = (f64::from(self.rect.width()) / self.view.span, i64::from(axis.beats_a_bar));
        let on_beats = (shows_beats || in_bars) && axis.beat * pixels_a_unit > BEAT_PIXELS;
        if on_beats {
            for (count, time) in self.multiples(axis.origin, axis.beat) {
                let width = if count % beats_a_bar == 0 { 2.0 } else { 1.0 };
                self.painter.vline(self.view.x_at(self.rect, time), self.rect.y_range(), Stroke::new(width, GRID));
            }
        }
        let least = TIME_LABEL_PIXELS / pixels_a_unit;
        let bars = (least / axis.beat / beats_a_bar as f64).ceil().max(1.0) as u64;
        let beats = if least <= axis.beat { 1 } else { bars.next_power_of_two() as i64 * beats_a_bar };
        let (origin, step) = if in_bars { (axis.origin, beats as f64 * axis.beat) } else { (0.0, round_step(least)) };
        let decimals = (-step.log10()).ceil().max(0.0) as usize;
        for (count, time) in self.multiples(origin, step) {
            if !on_beats {
                self.painter.vline(self.view.x_at(self.rect, time), self.rect.y_range(), Stroke::new(1.0, GRID));
            }
            let text = match ((count * beats).div_euclid(beats_a_bar) + 1, (count * beats).rem_euclid(beats_a_bar)) {
                _ if !in_bars && time < 60.0 => format!("{time:.decimals$} s"),
                _ if !in_bars => tidy::clock(time, decimals),
                (bar, 0) => format!("bar {bar}"),
                (bar, beat) => format!("{bar}.{}", beat + 1),
            };
            let place = Pos2::new(self.view.x_at(self.rect, time), self.rect.bottom() + 3.0);
            if place.x < self.rect.right() - 2.0 * GAP {
                margin.text(place, Align2::CENTER_TOP, text, SMALL, DIM_TEXT);
            }
        }
    }

    /// Draws the labels of the curve's values with `margin`, and its line of no change.
    pub fn height_lines(&self, margin: &Painter) {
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

    pub fn legend(&self, has_curve: bool) {
        let mut corner = self.rect.right_top() + vec2(-GAP, GAP / 2.0);
        for (name, colour) in
            [("Curve", ACCENT), ("Result", OUTPUT), ("Heard", INPUT)].into_iter().skip(usize::from(!has_curve))
        {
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
        let line = (0..=self.rect.width() as usize).map(|pixel| {
            let time = self.view.time_at(self.rect, self.rect.left() + pixel as f32);
            Some(self.view.place(self.rect, time, self.scale.height(curve.value_at(time)?)))
        });
        for run in Vec::from_iter(line).split(Option::is_none).filter(|run| run.len() > 1) {
            self.painter.line(run.iter().flatten().copied().collect(), Stroke::new(1.5, ACCENT));
        }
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
