//! The part of a curve that is on show, and its place on the screen.

use egui::{Pos2, Rangef, Rect, Vec2, pos2};
use epiglot_engine::Timebase;

use super::clock::Clock;
use super::draft::Draft;
use super::heard::Heard;
use super::scale::Scale;

const TIME_SPANS: (f64, f64) = (0.05, 20_000.0);
const HEIGHT_SPANS: Rangef = Rangef { min: 4.0, max: 120.0 };
/// An octave each way, and room for a handle.
const USUAL_REACH: f32 = 14.0;
/// The share of the span that is left beside the first and last points.
const MARGIN: f64 = 0.03;
/// How far across the playhead stays while the view scrolls.
const PLAYHEAD_SHARE: f64 = 0.85;

#[derive(Default)]
pub struct View {
    /// The axes that the spans were chosen for.
    fitted: Option<(Scale, Timebase)>,
    pub start: f64,
    pub span: f64,
    pub low: f32,
    pub height_span: f32,
    /// Whether the timeline moves with the playhead.
    pub scrolls: bool,
    /// Of the row under the curve, as last laid out.
    pub footer_height: f32,
}

impl View {
    /// The next frame shows the whole curve.
    pub fn forget(&mut self) {
        self.fitted = None;
    }

    /// Shows the whole curve, unless the view was already chosen for these axes.
    pub fn fit(&mut self, draft: &Draft, clock: &Clock, heard: &Heard) {
        let (scale, points) = (draft.scale(), draft.points());
        if self.fitted.replace((scale, clock.timebase)) == Some((scale, clock.timebase)) {
            return;
        }
        let first = points.first().map_or(0.0, |point| point.time);
        let last = points.last().map_or(0.0, |point| point.time);
        let (start, end) = match clock.timebase {
            Timebase::Timeline if points.len() > 1 => (first, last.max(first + 1.0)),
            Timebase::Timeline => ((first - 4.0).max(0.0), (first + 4.0).max(8.0)),
            Timebase::Bars(_) => (0.0, last.max(clock.end())),
            Timebase::Phrase => (0.0, last.max(if points.len() > 1 { 1.0 } else { 4.0 })),
        };
        self.span = ((end - start) * (1.0 + 2.0 * MARGIN)).min(TIME_SPANS.1);
        self.start = start - MARGIN * self.span;
        self.scrolls = points.is_empty();

        let heights = || points.iter().map(|point| scale.height(point.value));
        let middle = match scale {
            Scale::Hertz if points.is_empty() => scale.height(heard.centre_hertz),
            Scale::Hertz => heights().sum::<f32>() / points.len() as f32,
            _ => 0.0,
        };
        self.low = heights().fold(middle - USUAL_REACH, |low, height| low.min(height - 2.0));
        self.height_span = heights().fold(middle + USUAL_REACH, |high, height| high.max(height + 2.0)) - self.low;
    }

    pub fn scroll_to(&mut self, now: f64) {
        if !(self.start..self.start + PLAYHEAD_SHARE * self.span).contains(&now) {
            self.start = (now - PLAYHEAD_SHARE * self.span).max(-MARGIN * self.span);
        }
    }

    /// Keeps still the time that is `share` of the way across.
    pub fn zoom_time(&mut self, factor: f32, share: f32) {
        let span = (self.span / f64::from(factor)).clamp(TIME_SPANS.0, TIME_SPANS.1);
        self.start = (self.start + f64::from(share) * (self.span - span)).max(-MARGIN * span);
        self.span = span;
    }

    /// Keeps still the height that is `share` of the way up.
    pub fn zoom_height(&mut self, factor: f32, share: f32) {
        let span = HEIGHT_SPANS.clamp(self.height_span / factor);
        self.low += share * (self.height_span - span);
        self.height_span = span;
    }

    /// Some of the scale's range always stays in sight.
    pub fn pan(&mut self, rect: Rect, pixels: Vec2, scale: Scale) {
        self.start = (self.start - f64::from(pixels.x / rect.width()) * self.span).max(-MARGIN * self.span);
        let [lowest, highest] =
            [*scale.range().start(), *scale.range().end()].map(|end| scale.height(end) - self.height_span / 2.0);
        self.low = (self.low + pixels.y / rect.height() * self.height_span).clamp(lowest, highest);
        self.scrolls = false;
    }

    pub fn place(&self, rect: Rect, time: f64, height: f32) -> Pos2 {
        let (across, up) = (((time - self.start) / self.span) as f32, (height - self.low) / self.height_span);
        pos2(rect.left() + across * rect.width(), rect.bottom() - up * rect.height())
    }

    pub fn time_at(&self, rect: Rect, x: f32) -> f64 {
        self.start + f64::from((x - rect.left()) / rect.width()) * self.span
    }

    pub fn height_at(&self, rect: Rect, y: f32) -> f32 {
        self.low + (rect.bottom() - y) / rect.height() * self.height_span
    }
}
