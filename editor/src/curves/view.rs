//! The part of a curve that is on show, and its place on the screen.
//!
//! Times are in the axis's unit: seconds or bars. Heights are those of `ValueScale::height`, on which a pitch rises by
//! one for each semitone. A recording is drawn as it comes out, so there the screen's own time is that of the result, to
//! which a `Pace` maps the others.

use std::ops::RangeInclusive;
use std::sync::Arc;

use egui::{Pos2, Rangef, Rect, Vec2, pos2};
use epiglot_editing::edit::{Draft, Pace, Scene, ValueScale};
use epiglot_engine::Timebase;

/// The least of the timeline that a fitted view shows, unless it has a take or a curve to show and the song is stopped.
const USUAL_SECONDS: f64 = 8.0;
/// The least time that a view shows when it is fitted to a stopped take, or to a phrase's curve.
const LEAST_FITTED_SECONDS: f64 = 1.0;
/// The least time that a fitted view shows of a phrase that has no curve yet.
const USUAL_PHRASE_SECONDS: f64 = 4.0;
/// The most of a recording that is shown when it opens.
const MOST_OPENING_SECONDS: f64 = 15.0;
/// The limits of the zoom in time, as the span on show.
const TIME_SPANS: RangeInclusive<f64> = 0.05..=20_000.0;
/// The limits of the zoom in height, as the span on show.
const HEIGHT_SPANS: Rangef = Rangef { min: 4.0, max: 120.0 };
/// How far a fitted view reaches above and below no change: an octave, and room for a handle.
const USUAL_REACH_SEMITONES: f32 = 14.0;
/// How far a view of the pitch reaches at least about a voice's centre. It is less, so that single cents can be seen.
const VOICE_REACH_SEMITONES: f32 = 7.0;
/// The most notes that are looked at in one frame to see whether they are in sight.
const MOST_CHECKED_NOTES: usize = 200;
/// A shorter note may be a slip of the tracker, and the view does not grow for it.
const LEAST_FITTED_NOTE_SECONDS: f64 = 0.12;
/// The room that a fitted view leaves for a handle above the highest point and below the lowest.
const HANDLE_ROOM_SEMITONES: f32 = 2.0;
/// The heights are fitted again when Pitch crosses a multiple of this. Less would make the view jump more often.
const REFIT_PITCH_SEMITONES: f32 = 6.0;
/// The heights are fitted again when Target crosses a multiple of this.
const REFIT_TARGET_HZ: f32 = 60.0;
/// The share of the span that is left beside the first and last points.
const MARGIN_SHARE: f64 = 0.03;
/// How far across the playhead stays while the view scrolls.
const PLAYHEAD_SHARE: f64 = 0.85;

/// What the heights were fitted to. They are fitted again when any of it changes.
#[derive(Clone, Copy, PartialEq)]
struct HeightFit {
    scale: ValueScale,
    has_voice: bool,
    harmony: Option<usize>,
    /// Pitch, in steps of [`REFIT_PITCH_SEMITONES`].
    pitch_steps: i16,
    /// Target, in steps of [`REFIT_TARGET_HZ`].
    target_steps: i16,
}

#[derive(Default)]
pub struct View {
    /// The timebase that the times were chosen for.
    timed: Option<Timebase>,
    /// What the heights were chosen for.
    scaled: Option<HeightFit>,
    /// The map from a curve's time to the screen's.
    pub pace: Arc<Pace>,
    /// The screen's time at the left edge.
    pub start: f64,
    /// The screen's time from the left edge to the right.
    pub span: f64,
    /// The height at the bottom edge.
    pub low: f32,
    pub height_span: f32,
    /// The note of the piano roll that lies at a height of zero.
    pub zero_note: f32,
    /// Whether the timeline moves with the playhead.
    pub scrolls: bool,
    /// Whether the heights grow to hold every note in sight.
    grows: bool,
}

impl View {
    /// Makes the next frame show the whole take and curve.
    pub fn forget(&mut self) {
        self.timed = None;
        self.scaled = None;
    }

    /// Shows all there is, on each axis that has not been chosen yet. Until the user takes the view in hand, the
    /// heights grow with the notes in sight, and with those of the `harmony` that is being edited.
    pub fn fit(&mut self, draft: &Draft, scene: &Scene, harmony: Option<usize>) {
        let (timebase, settings) = (scene.axis.timebase, scene.settings);
        let scaled = HeightFit {
            scale: draft.scale(),
            has_voice: !scene.sheet.blocks().is_empty(),
            harmony,
            pitch_steps: (settings.pitch / REFIT_PITCH_SEMITONES) as i16,
            target_steps: (settings.target / REFIT_TARGET_HZ) as i16,
        };
        let is_new_take =
            self.scaled.is_some_and(|before| scaled.has_voice && !before.has_voice) && draft.points().is_empty();
        if self.timed.replace(timebase) != Some(timebase) || is_new_take && scene.axis.is_stopped {
            self.fit_times(draft, scene);
        }
        if self.scaled.replace(scaled) != Some(scaled) {
            self.fit_heights(draft, scene);
            self.grows = true;
        }
        if self.grows {
            self.make_room(scene, harmony);
        }
    }

    fn fit_times(&mut self, draft: &Draft, Scene { axis, heard, sheet, .. }: &Scene) {
        let ends = sheet.blocks().first().zip(sheet.blocks().last());
        let (points, take) = (draft.points(), ends.map(|(first, last)| [first.span[0], last.span[1]]));
        let ends = [points.first(), points.last()].into_iter().flatten().map(|point| point.time);
        let times = ends.chain(take.into_iter().flatten().map(|seconds| seconds * heard.per_second));
        let first = times.clone().reduce(f64::min).unwrap_or(0.0);
        let (last, has_length) = (times.fold(first, f64::max), points.len() > 1 || take.is_some());
        let (start, end) = match axis.timebase {
            Timebase::Timeline if has_length && axis.is_stopped => (first, last.max(first + LEAST_FITTED_SECONDS)),
            Timebase::Timeline if has_length => (first, last.max(first + USUAL_SECONDS)),
            Timebase::Timeline => {
                ((first - USUAL_SECONDS / 2.0).max(0.0), (first + USUAL_SECONDS / 2.0).max(USUAL_SECONDS))
            }
            Timebase::Bars(_) => (0.0, last.max(axis.end())),
            Timebase::Phrase => {
                (0.0, last.max(if points.len() > 1 { LEAST_FITTED_SECONDS } else { USUAL_PHRASE_SECONDS }))
            }
        };
        let (start, end) = (self.pace.result_of(start), self.pace.result_of(end));
        self.span = ((end - start) * (1.0 + 2.0 * MARGIN_SHARE)).min(*TIME_SPANS.end());
        self.start = start - MARGIN_SHARE * self.span;
        self.scrolls = points.is_empty() && draft.curves.note_edits.is_empty();
    }

    /// Chooses the heights on show, with room for the curve and for the voice's centre.
    fn fit_heights(&mut self, draft: &Draft, scene: &Scene) {
        let (scale, centre) = (draft.scale(), scene.heard.centre_note.round());
        self.zero_note = if scale == ValueScale::Hertz { 0.0 } else { centre };
        let is_of_voice = scale.is_pitch() && !scene.sheet.blocks().is_empty();
        let reach = if is_of_voice { VOICE_REACH_SEMITONES } else { USUAL_REACH_SEMITONES };
        (self.low, self.height_span) = (centre - self.zero_note - reach, 2.0 * reach);
        draft.points().iter().for_each(|point| self.include(scale.height(point.value)));
    }

    /// Widens the heights to the notes in sight: as they were sung, and as they come out.
    fn make_room(&mut self, Scene { sheet, heard, .. }: &Scene, harmony: Option<usize>) {
        let shown = &sheet.blocks()[sheet.blocks_in(self.times().map(|time| time / heard.per_second))];
        let checked = shown.iter().step_by(shown.len().div_ceil(MOST_CHECKED_NOTES).max(1));
        for block in checked.filter(|block| block.span[1] - block.span[0] >= LEAST_FITTED_NOTE_SECONDS) {
            let result =
                sheet.centre(block, |foreseen| harmony.map_or(foreseen.result, |voice| foreseen.harmonies[voice]));
            [block.sung_note, result].into_iter().flatten().for_each(|note| self.include(note - self.zero_note));
        }
    }

    /// Widens the heights to `height`, with room for a handle.
    fn include(&mut self, height: f32) {
        let high = (self.low + self.height_span).max(height + HANDLE_ROOM_SEMITONES);
        self.low = self.low.min(height - HANDLE_ROOM_SEMITONES);
        self.height_span = (high - self.low).min(HEIGHT_SPANS.max);
    }

    /// The first and the last time that are on show.
    pub fn times(&self) -> [f64; 2] {
        [self.start, self.start + self.span].map(|time| self.pace.source_of(time))
    }

    /// How much of a curve's time a point of the screen stands for on average, in a plot that fills `rect`.
    pub fn time_a_point(&self, rect: Rect) -> f64 {
        let [first, last] = self.times();
        (last - first) / f64::from(rect.width())
    }

    /// Shows the screen's times from 0 to `end`, or as much from their start as has notes large enough to edit.
    pub fn show_start(&mut self, end: f64) {
        self.show_until(end.min(MOST_OPENING_SECONDS));
    }

    fn show_until(&mut self, end: f64) {
        self.timed = Some(Timebase::Timeline);
        self.span = (end * (1.0 + 2.0 * MARGIN_SHARE)).max(*TIME_SPANS.start());
        self.start = -MARGIN_SHARE * self.span;
    }

    /// Draws at this `pace` from now on. A recording of this `length` that was wholly in sight stays so.
    pub fn set_pace(&mut self, pace: Arc<Pace>, length: Option<f64>) {
        let ends = length.map(|length| [&self.pace, &pace].map(|pace| pace.result_of(length)));
        if let Some([old, new]) = ends
            && old != new
            && self.start <= 0.0
            && old <= self.start + self.span
        {
            self.show_until(new);
        }
        self.pace = pace;
    }

    /// This view for sound that starts at this time of the screen, and that no edit stretches.
    pub fn unstretched_from(&self, time: f64) -> Self {
        Self { pace: Arc::default(), start: self.start - time, ..*self }
    }

    /// Turns the page to `now`, if that is out of sight.
    pub fn reveal(&mut self, now: f64) {
        let now = self.pace.result_of(now);
        if !(self.start..self.start + self.span).contains(&now) {
            self.start = now - MARGIN_SHARE * self.span;
        }
    }

    pub fn scroll_to(&mut self, now: f64) {
        if !(self.start..self.start + PLAYHEAD_SHARE * self.span).contains(&now) {
            self.start = (now - PLAYHEAD_SHARE * self.span).max(-MARGIN_SHARE * self.span);
        }
    }

    /// Zooms in by `factor`, and keeps still the time that is `share` of the way across.
    pub fn zoom_time(&mut self, factor: f32, share: f32) {
        let span = (self.span / f64::from(factor)).clamp(*TIME_SPANS.start(), *TIME_SPANS.end());
        self.start = (self.start + f64::from(share) * (self.span - span)).max(-MARGIN_SHARE * span);
        self.span = span;
    }

    /// Zooms in by `factor`, and keeps still the height that is `share` of the way up.
    pub fn zoom_height(&mut self, factor: f32, share: f32) {
        let span = HEIGHT_SPANS.clamp(self.height_span / factor);
        self.grows &= factor == 1.0;
        self.low += share * (self.height_span - span);
        self.height_span = span;
    }

    /// Moves the picture by `pixels`. Some of the scale's range always stays in sight.
    pub fn pan(&mut self, rect: Rect, pixels: Vec2, scale: ValueScale) {
        self.start = (self.start - f64::from(pixels.x / rect.width()) * self.span).max(-MARGIN_SHARE * self.span);
        let [lowest, highest] =
            [*scale.range().start(), *scale.range().end()].map(|end| scale.height(end) - self.height_span / 2.0);
        self.low = (self.low + pixels.y / rect.height() * self.height_span).clamp(lowest, highest);
        self.scrolls = false;
        self.grows &= pixels.y == 0.0;
    }

    /// Keeps the picture still, for an edit.
    pub fn hold(&mut self) {
        (self.scrolls, self.grows) = (false, false);
    }

    /// Where a time and a height lie on the screen, for a plot that fills `rect`.
    pub fn place(&self, rect: Rect, time: f64, height: f32) -> Pos2 {
        let up = (height - self.low) / self.height_span;
        pos2(self.x_at(rect, self.pace.result_of(time)), rect.bottom() - up * rect.height())
    }

    /// Where a time of the screen's own lies on it.
    pub fn x_at(&self, rect: Rect, time: f64) -> f32 {
        rect.left() + ((time - self.start) / self.span) as f32 * rect.width()
    }

    pub fn place_note(&self, rect: Rect, time: f64, note: f32) -> Pos2 {
        self.place(rect, time, note - self.zero_note)
    }

    pub fn time_at(&self, rect: Rect, x: f32) -> f64 {
        self.pace.source_of(self.screen_time_at(rect, x))
    }

    pub fn screen_time_at(&self, rect: Rect, x: f32) -> f64 {
        self.start + f64::from((x - rect.left()) / rect.width()) * self.span
    }

    pub fn height_at(&self, rect: Rect, y: f32) -> f32 {
        self.low + (rect.bottom() - y) / rect.height() * self.height_span
    }
}
