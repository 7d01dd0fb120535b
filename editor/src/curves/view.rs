//! The part of a curve that is on show, and its place on the screen.

use egui::{Pos2, Rangef, Rect, Vec2, pos2};
use epiglot_editing::edit::{Draft, Forecast, Scene, ValueScale};
use epiglot_engine::Timebase;

const USUAL_SECONDS: f64 = 8.0;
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
    /// The timebase that the times were chosen for.
    timed: Option<Timebase>,
    /// The scale that the heights were chosen for, whether a voice had been heard, and roughly Pitch and Target.
    scaled: Option<(ValueScale, bool, [i16; 2])>,
    pub start: f64,
    pub span: f64,
    pub low: f32,
    pub height_span: f32,
    /// The note of the piano roll that lies at a height of zero.
    pub zero_note: f32,
    /// Whether the timeline moves with the playhead.
    pub scrolls: bool,
}

impl View {
    /// The next frame shows the whole take and curve.
    pub fn forget(&mut self) {
        self.timed = None;
        self.scaled = None;
    }

    /// Shows all there is, on each axis that has not been chosen yet.
    pub fn fit(&mut self, draft: &Draft, scene: &Scene) {
        let (timebase, settings) = (scene.axis.timebase, scene.settings);
        let shifts = [settings.pitch / 6.0, settings.target / 60.0].map(|steps| steps as i16);
        let scaled = (draft.scale(), scene.heard.take.extent().is_some(), shifts);
        let is_new_take = self.scaled.is_some_and(|before| scaled.1 && !before.1) && draft.points().is_empty();
        if self.timed.replace(timebase) != Some(timebase) || is_new_take && scene.axis.is_stopped {
            self.fit_times(draft, scene);
        }
        if self.scaled.replace(scaled) != Some(scaled) {
            self.fit_heights(draft, scene);
        }
    }

    fn fit_times(&mut self, draft: &Draft, Scene { axis, heard, .. }: &Scene) {
        let (points, take) = (draft.points(), heard.take.extent());
        let ends = [points.first(), points.last()].into_iter().flatten().map(|point| point.time);
        let times = ends.chain(take.into_iter().flatten().map(|seconds| seconds * heard.per_second));
        let first = times.clone().reduce(f64::min).unwrap_or(0.0);
        let (last, has_length) = (times.fold(first, f64::max), points.len() > 1 || take.is_some());
        let (start, end) = match axis.timebase {
            Timebase::Timeline if has_length && axis.is_stopped => (first, last.max(first + 1.0)),
            Timebase::Timeline if has_length => (first, last.max(first + USUAL_SECONDS)),
            Timebase::Timeline => {
                ((first - USUAL_SECONDS / 2.0).max(0.0), (first + USUAL_SECONDS / 2.0).max(USUAL_SECONDS))
            }
            Timebase::Bars(_) => (0.0, last.max(axis.end())),
            Timebase::Phrase => (0.0, last.max(if points.len() > 1 { 1.0 } else { 4.0 })),
        };
        self.span = ((end - start) * (1.0 + 2.0 * MARGIN)).min(TIME_SPANS.1);
        self.start = start - MARGIN * self.span;
        self.scrolls = points.is_empty();
    }

    /// With room for the voice as it is, and as it will be.
    fn fit_heights(&mut self, draft: &Draft, scene: &Scene) {
        let (scale, centre) = (draft.scale(), scene.heard.centre_note);
        self.zero_note = if scale == ValueScale::Hertz { 0.0 } else { centre.round() };
        let changed = Forecast::new(scene, &draft.curves).free(self.start, centre);
        let middles = [centre.round(), changed.round()].map(|note| note - self.zero_note);
        let syllables = scene.heard.take.syllables(self.times().map(|time| time / scene.heard.per_second));
        let heights = (draft.points().iter().map(|point| scale.height(point.value)))
            .chain(syllables.iter().flat_map(|syllable| middles.map(|middle| middle + syllable.note - centre)))
            .chain(middles);
        self.low = heights
            .clone()
            .fold((middles[0] - USUAL_REACH).min(middles[1] - USUAL_REACH / 2.0), |low, height| low.min(height - 2.0));
        let high = heights.fold(middles[0] + USUAL_REACH, |high, height| high.max(height + 2.0));
        self.height_span = (high.max(middles[1] + USUAL_REACH - 2.0) - self.low).min(HEIGHT_SPANS.max);
    }

    /// The first and the last that are on show.
    pub fn times(&self) -> [f64; 2] {
        [self.start, self.start + self.span]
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
    pub fn pan(&mut self, rect: Rect, pixels: Vec2, scale: ValueScale) {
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

    pub fn place_note(&self, rect: Rect, time: f64, note: f32) -> Pos2 {
        self.place(rect, time, note - self.zero_note)
    }

    pub fn time_at(&self, rect: Rect, x: f32) -> f64 {
        self.start + f64::from((x - rect.left()) / rect.width()) * self.span
    }

    pub fn height_at(&self, rect: Rect, y: f32) -> f32 {
        self.low + (rect.bottom() - y) / rect.height() * self.height_span
    }
}
