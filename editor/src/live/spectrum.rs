//! The spectral envelopes of the same stretch of voice, before and after, and handles on the formants.

use std::collections::VecDeque;

use egui::{
    Align2, Color32, CursorIcon, Mesh, Pos2, Rect, Sense, Shape, Stroke, Ui, Vec2, WidgetInfo, lerp, pos2, remap_clamp,
};
use epiglot_editing::edit::{Edits, moved_formants};
use epiglot_editing::monitor::{AFTER, BEFORE, MonitorFrame};
use epiglot_engine::Reading;
use epiglot_engine::internal::FormantTracker;

use super::describe::describe;
use super::envelope::{HIGHEST_HERTZ, POINTS, WINDOW_SAMPLES, envelope};
use crate::controls::Continuous;
use crate::help;
use crate::theme::{self, GAP};

/// How much input is kept, to find the stretch that is coming out. That can trail by Look Ahead and Slack together.
const KEPT_SECONDS: f32 = 21.0;
/// The levels on show, down from the highest.
const RANGE_DB: f32 = 60.0;
/// The share of each new envelope in the picture: more is quicker, and more restless.
const SMOOTHING_SHARE: f32 = 0.3;
/// The highest level that an envelope may have, so that a wild input does not linger in the picture.
const CEILING_DB: f32 = 60.0;
/// The list of a neutral vowel's formants, for when no voice has been heard.
const NEUTRAL_HERTZ: [f32; 3] = [500.0, 1500.0, 2500.0];
/// The power of each formant in the sketch of a vowel, against the first.
const SKETCH_POWER_RATIOS: [f32; 3] = [1.0, 0.2, 0.05];
/// Half of each formant's bandwidth in the sketch of a vowel.
const SKETCH_HALF_BANDWIDTH_HZ: f32 = 90.0;
/// The opacity of the sketch, which stands in until a voice has been heard.
const SKETCH_OPACITY: f32 = 0.4;
/// The least ratio by which a drag moves a formant, which keeps its logarithm finite.
const LEAST_DRAG_RATIO: f32 = 0.1;
/// The opacity of the fill under the input.
const FILL_OPACITY: f32 = 0.16;
const HANDLE_POINTS: f32 = 18.0;

#[derive(Default)]
pub struct Spectrum {
    /// The latest input and output, at the indices [`BEFORE`] and [`AFTER`].
    samples: [VecDeque<f32>; 2],
    sample_rate: f32,
    latency_seconds: f32,
    /// A voiced reading that has not been drawn yet.
    fresh: Option<Reading>,
    /// The input's and the output's envelope as they are shown, in decibels.
    envelopes: Option<[[f32; POINTS]; 2]>,
    tracker: Option<FormantTracker>,
    /// The input's first three formants, in hertz.
    formants: Option<[f32; 3]>,
}

impl Spectrum {
    pub fn take(&mut self, frame: &MonitorFrame) {
        if std::mem::replace(&mut self.sample_rate, frame.sample_rate) != frame.sample_rate {
            self.tracker = None;
        }
        self.latency_seconds = frame.latency_seconds;
        for (side, kept) in [(BEFORE, (KEPT_SECONDS * self.sample_rate) as usize), (AFTER, WINDOW_SAMPLES)] {
            let samples = &mut self.samples[side];
            samples.extend(&frame.samples[side][..frame.length]);
            samples.drain(..samples.len().saturating_sub(kept));
        }
        self.fresh = frame.reading.filter(|reading| reading.input_hertz.is_some());
    }

    /// The envelope of one `side`, over a window that ended `delay_seconds` ago.
    fn analyse(&self, side: usize, delay_seconds: f32, pitch_hertz: Option<f32>) -> Option<[f32; POINTS]> {
        let samples = &self.samples[side];
        let start = samples.len().checked_sub(WINDOW_SAMPLES + (delay_seconds * self.sample_rate) as usize)?;
        let levels = envelope(samples.range(start..).copied(), self.sample_rate, pitch_hertz.unwrap_or(0.0));
        Some(levels.map(|level| level.min(CEILING_DB)))
    }

    /// Moves the formants on show toward those of the input that is coming out.
    fn track(&mut self, reading: &Reading) -> Option<()> {
        let tracker = self.tracker.get_or_insert_with(|| FormantTracker::new(self.sample_rate.into()));
        let (samples, length) = (&self.samples[BEFORE], tracker.window_samples());
        let delay = ((self.latency_seconds + reading.lag_seconds) * self.sample_rate) as usize;
        let window: Vec<f32> =
            samples.range(samples.len().checked_sub(length + delay)?..).take(length).copied().collect();
        let found = tracker.next([&window[..]].into_iter(), reading.input_hertz?).hertz;
        let shown = self.formants.get_or_insert([found[0], found[1], found[2]]);
        shown.iter_mut().zip(found).for_each(|(shown, found)| *shown += SMOOTHING_SHARE * (found - *shown));
        Some(())
    }

    /// Blends a fresh reading into the envelopes, and into the formants unless they are held.
    fn update(&mut self, holds_formants: bool) -> Option<()> {
        let reading = self.fresh.take()?;
        if !holds_formants {
            self.track(&reading);
        }
        let new = [
            self.analyse(BEFORE, self.latency_seconds + reading.lag_seconds, reading.input_hertz)?,
            self.analyse(AFTER, 0.0, reading.output_hertz.into_iter().flatten().next())?,
        ];
        for (shown, new) in self.envelopes.get_or_insert(new).as_flattened_mut().iter_mut().zip(new.as_flattened()) {
            *shown += SMOOTHING_SHARE * (new - *shown);
        }
        Some(())
    }

    pub fn show(&mut self, ui: &Ui, edits: &Edits) {
        describe(
            ui,
            "Spectral envelope",
            "The last vowel, in and out. Its peaks are the formants, and Size moves them all",
        );
        // The formants are held under the pointer, as a handle that moved with the vowel could not be caught.
        self.update(ui.rect_contains_pointer(ui.max_rect()) || ui.ctx().dragged_id().is_some());
        let (rect, painter) = (ui.max_rect(), ui.painter());
        let plot = rect.with_min_y(rect.top() + 2.0 * GAP).with_max_y(rect.bottom() - 2.0 * GAP);
        painter.text(rect.left_top(), Align2::LEFT_TOP, "FORMANTS", theme::SMALL, theme::DIM_TEXT);
        for kilohertz in 1..6_u8 {
            let x = lerp(plot.x_range(), 1000.0 * f32::from(kilohertz) / HIGHEST_HERTZ);
            painter.vline(x, plot.y_range(), Stroke::new(1.0, theme::GRID));
            let label = if kilohertz == 5 { "5 kHz".to_owned() } else { kilohertz.to_string() };
            painter.text(pos2(x, rect.bottom()), Align2::CENTER_BOTTOM, label, theme::SMALL, theme::DIM_TEXT);
        }
        let envelopes = self.envelopes.unwrap_or_else(|| [NEUTRAL_HERTZ, self.moved(edits)].map(vowel));
        let opacity = if self.envelopes.is_some() { 1.0 } else { SKETCH_OPACITY };
        let top_db = envelopes.as_flattened().iter().copied().fold(f32::MIN, f32::max);
        let [before, after] = envelopes.map(|levels| {
            Vec::from_iter(levels.iter().enumerate().map(|(point, level)| {
                let y = remap_clamp(top_db - level, 0.0..=RANGE_DB, plot.y_range());
                pos2(lerp(plot.x_range(), point as f32 / (POINTS - 1) as f32), y)
            }))
        });
        painter.add(filled(&before, plot.bottom(), theme::INPUT.gamma_multiply(FILL_OPACITY * opacity)));
        painter.add(Shape::line(before, Stroke::new(1.5, theme::INPUT.gamma_multiply(opacity))));
        // The output has a dark edge. Blue that touched its amber would blend with it into olive.
        painter.add(Shape::line(after.clone(), Stroke::new(5.0, theme::PANEL)));
        painter.add(Shape::line(
            after,
            Stroke::new(3.0, if self.envelopes.is_some() { theme::OUTPUT } else { theme::RAISED }),
        ));
        (0..3).for_each(|number| self.handle(ui, plot, number, edits));
    }

    /// Where the settings put the formants.
    fn moved(&self, edits: &Edits) -> [f32; 3] {
        moved_formants(&edits.settings, self.formants.unwrap_or(NEUTRAL_HERTZ))
    }

    fn handle(&self, ui: &Ui, plot: Rect, number: usize, edits: &Edits) {
        let Some(control) = Continuous::find(&format!("formant-{}", number + 1), edits) else { return };
        let x = lerp(plot.x_range(), (self.moved(edits)[number] / HIGHEST_HERTZ).min(1.0));
        let rect = Rect::from_center_size(pos2(x, plot.bottom() - HANDLE_POINTS / 2.0), Vec2::splat(HANDLE_POINTS));
        let response = ui.interact(rect.with_min_y(plot.top()), ui.scope_id().with(number), Sense::CLICK | Sense::DRAG);
        let response = response.on_hover_cursor(CursorIcon::ResizeHorizontal);
        response.widget_info(|| WidgetInfo::slider(true, control.value().into(), format!("F{}", number + 1)));
        help::offer(&response, format!("Drag sideways. {}", control.parameter.help));
        if response.drag_started() {
            ui.data_mut(|data| data.insert_temp(response.id, (x - plot.left(), control.value())));
        }
        let start = ui.data(|data| data.get_temp::<(f32, f32)>(response.id));
        let moved = response.total_drag_delta().filter(|_| response.drag_delta() != Vec2::ZERO);
        let dragged =
            start.zip(moved).map(|((x, value), moved)| value + 12.0 * (1.0 + moved.x / x).max(LEAST_DRAG_RATIO).log2());
        control.report(
            &response,
            dragged.or(response.double_clicked().then_some(0.0)).map(|value| control.position_of(value)),
        );

        let is_lit = response.hovered() || response.dragged() || control.value() != 0.0;
        let colour = if is_lit { theme::ACCENT } else { theme::DIM_TEXT };
        ui.painter().vline(x, plot.y_range(), Stroke::new(1.0, colour.gamma_multiply(0.5)));
        ui.painter().circle_filled(rect.center(), HANDLE_POINTS / 2.0, colour);
        ui.painter().text(
            rect.center(),
            Align2::CENTER_CENTER,
            format!("F{}", number + 1),
            theme::SMALL,
            theme::BACKGROUND,
        );
    }
}

/// The area under a `line`, down to the height `foot`.
fn filled(line: &[Pos2], foot: f32, colour: Color32) -> Mesh {
    let mut mesh = Mesh::default();
    for (index, point) in (0..).step_by(2).zip(line) {
        [*point, pos2(point.x, foot)].into_iter().for_each(|corner| mesh.colored_vertex(corner, colour));
        mesh.indices.extend(
            (index > 0).then(|| [index - 2, index - 1, index, index - 1, index, index + 1]).into_iter().flatten(),
        );
    }
    mesh
}

/// A sketch of a vowel's envelope.
fn vowel(formants: [f32; 3]) -> [f32; POINTS] {
    std::array::from_fn(|point| {
        let hertz = HIGHEST_HERTZ * point as f32 / (POINTS - 1) as f32;
        let power =
            |(centre, height): (f32, f32)| height / (1.0 + ((hertz - centre) / SKETCH_HALF_BANDWIDTH_HZ).powi(2));
        10.0 * formants.into_iter().zip(SKETCH_POWER_RATIOS).map(power).sum::<f32>().log10()
    })
}
