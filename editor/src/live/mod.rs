//! The voice as it passes: its pitch, its spectral envelope, its level and its lag.

mod envelope;
mod meters;
mod pitch;
mod spectrum;

use egui::{Rect, Role, Sense, Ui, WidgetInfo};

use self::meters::Meters;
use self::pitch::PitchView;
use self::spectrum::Spectrum;
use super::help;
use super::theme::{GAP, above, beside, card};
use crate::monitor::MonitorFrame;

const PITCH_SHARE: f32 = 0.66;

#[derive(Default)]
pub struct Live {
    pitch: PitchView,
    spectrum: Spectrum,
    meters: Meters,
}

impl Live {
    pub fn take(&mut self, frame: &MonitorFrame) {
        if let Some(reading) = frame.reading {
            self.pitch.take(reading);
        }
        self.spectrum.take(frame);
        self.meters.take(frame);
    }

    pub fn show(&mut self, ui: &mut Ui, rect: Rect, slack_seconds: f32) {
        let (pitch, side) = beside(rect, PITCH_SHARE * rect.width());
        let (spectrum, meters) = above(side, side.height() - meters::HEIGHT_POINTS - 3.0 * GAP);
        self.pitch.show(&card(ui, "pitch", pitch));
        self.spectrum.show(&card(ui, "spectrum", spectrum));
        self.meters.show(&card(ui, "meters", meters), slack_seconds);
    }
}

/// Names a picture that fills `ui`.
fn describe(ui: &Ui, name: &str, text: &str) {
    let response = ui.interact(ui.max_rect(), ui.scope_id().with("picture"), Sense::hover());
    response.widget_info(|| WidgetInfo::labeled(Role::Image, true, name));
    help::offer(&response, text);
}
