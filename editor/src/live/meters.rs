//! The input's and output's peak levels, and how much of Slack is in use.

use std::time::Duration;

use egui::{Align2, Color32, Rect, Response, Role, Sense, Ui, WidgetInfo, vec2};
use epiglot_editing::edit::Edits;
use epiglot_editing::monitor::{FLOOR_DB, MonitorFrame};

use crate::controls::tidy;
use crate::help;
use crate::theme::{self, beside};

const LINE_POINTS: f32 = 20.0;
pub const HEIGHT_POINTS: f32 = 3.0 * LINE_POINTS;
const NAME_POINTS: f32 = 32.0;
const VALUE_POINTS: f32 = 62.0;
const FALL_DB_PER_SECOND: f32 = 40.0;
/// The time between repaints while a meter falls.
const FALL_FRAME: Duration = Duration::from_millis(33);
/// The most time that one repaint counts, so that a peak after a still spell is seen before it falls.
const LONGEST_FALL_SECONDS: f64 = 0.1;
/// How far the peaks of steady noise swing.
const HISS_SWING_DB: f32 = 9.0;
/// The highest peak that is shown, with full scale at 1: +20 dB.
const HIGHEST_PEAK: f32 = 10.0;
/// A bar with no more than this share of its length is not drawn.
const LEAST_BAR_SHARE: f32 = 0.005;
/// The monitor frames for which "Held back" stays: long enough to read the words.
const HELD_BACK_FRAMES: u8 = 60;

#[derive(Default)]
pub struct Meters {
    /// The input's and the output's level above [`FLOOR_DB`].
    heights_db: [f32; 2],
    /// Whether the latest frame held only the room's steady noise, and the meters have fallen to that.
    is_hiss: bool,
    clipped: [bool; 2],
    lag_seconds: f32,
    held_back_frames: u8,
    drawn_at_seconds: f64,
}

impl Meters {
    pub fn take(&mut self, frame: &MonitorFrame) {
        for (side, peak) in frame.peaks.into_iter().enumerate() {
            self.heights_db[side] = self.heights_db[side].max(20.0 * peak.min(HIGHEST_PEAK).log10() - FLOOR_DB);
            self.clipped[side] |= peak >= 1.0;
        }
        if let Some(reading) = frame.reading {
            self.is_hiss = reading.quiet && self.is_near(frame);
            self.lag_seconds = reading.lag_seconds;
            self.held_back_frames =
                if reading.rate_held_back { HELD_BACK_FRAMES } else { self.held_back_frames.saturating_sub(1) };
        }
    }

    pub fn show(&mut self, ui: &Ui, edits: &Edits) {
        for (side, (name, colour)) in [("In", theme::INPUT), ("Out", theme::OUTPUT)].into_iter().enumerate() {
            let height = self.heights_db[side];
            let level =
                if height > 0.0 { format!("{} dB", tidy::number(height + FLOOR_DB, 0)) } else { "–".to_owned() };
            let warning = self.clipped[side].then_some("Clipped");
            let response = Gauge { name, share: height / -FLOOR_DB, colour, value: level, warning }.show(ui, side);
            help::offer(&response, "The peak level. Click to clear Clipped");
            self.clipped[side] &= !response.clicked();
        }
        let gauge = Gauge {
            name: "Lag",
            share: self.lag_seconds.abs() / edits.settings.slack,
            colour: theme::ACCENT,
            value: tidy::with_unit(self.lag_seconds, "s", false),
            warning: (self.held_back_frames > 0).then_some("Held back"),
        };
        let text =
            "How far the output trails the input. Held back: the lag is at a limit, so the rate waits for a pause";
        if edits.host.deck().is_none() {
            help::offer(&gauge.show(ui, 2), text);
        }
        self.fall(ui);
    }

    /// Whether both meters have fallen to about the peaks of `frame`.
    fn is_near(&self, frame: &MonitorFrame) -> bool {
        (0..2)
            .all(|side| self.heights_db[side] < (20.0 * frame.peaks[side].log10() - FLOOR_DB).max(0.0) + HISS_SWING_DB)
    }

    /// Lets the levels fall. They fall by the clock, because a host may stop sending sound.
    fn fall(&mut self, ui: &Ui) {
        let now = ui.input(|input| input.time);
        let seconds =
            (now - std::mem::replace(&mut self.drawn_at_seconds, now)).clamp(0.0, LONGEST_FALL_SECONDS) as f32;
        if self.heights_db != [0.0; 2] {
            self.heights_db = self.heights_db.map(|height| (height - FALL_DB_PER_SECOND * seconds).max(0.0));
            if !std::mem::take(&mut self.is_hiss) {
                ui.ctx().request_repaint_after(FALL_FRAME);
            }
        }
    }
}

/// One line of the meters: a name, a bar and a value.
struct Gauge {
    name: &'static str,
    share: f32,
    colour: Color32,
    value: String,
    /// A warning that takes the place of the value.
    warning: Option<&'static str>,
}

impl Gauge {
    fn show(&self, ui: &Ui, line: usize) -> Response {
        let (area, painter) = (ui.max_rect(), ui.painter());
        let rect =
            Rect::from_min_size(area.min + vec2(0.0, line as f32 * LINE_POINTS), vec2(area.width(), LINE_POINTS));
        let (_, rest) = beside(rect, NAME_POINTS);
        let bar = beside(rest, rest.width() - VALUE_POINTS).0.shrink2(vec2(0.0, 0.3 * LINE_POINTS));
        painter.text(rect.left_center(), Align2::LEFT_CENTER, self.name, theme::SMALL, theme::DIM_TEXT);
        painter.rect_filled(bar, 2, theme::BACKGROUND);
        if self.share > LEAST_BAR_SHARE {
            painter.rect_filled(bar.with_max_x(bar.left() + bar.width() * self.share.min(1.0)), 2, self.colour);
        }
        let (text, colour) = self.warning.map_or((self.value.as_str(), theme::TEXT), |text| (text, theme::WARNING));
        painter.text(rect.right_center(), Align2::RIGHT_CENTER, text, theme::SMALL, colour);
        let response = ui.interact(rect, ui.scope_id().with(self.name), Sense::CLICK);
        response.widget_info(|| WidgetInfo::labeled(Role::Meter, true, format!("{}: {text}", self.name)));
        response
    }
}
