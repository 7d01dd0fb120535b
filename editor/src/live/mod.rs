//! The voice as it passes: its pitch, its spectral envelope, its level and its lag.

mod envelope;
pub mod keyboard;
pub mod meters;
mod pitch;
mod spectrum;

use egui::{Role, Sense, Ui, WidgetInfo};
use epiglot_editing::monitor::MonitorFrame;
use epiglot_editing::take::RecentVoice;

use self::meters::Meters;
use self::pitch::PitchView;
use self::spectrum::Spectrum;
use super::help;

#[derive(Default)]
pub struct Live {
    pub pitch: PitchView,
    pub spectrum: Spectrum,
    pub meters: Meters,
    pub voice: RecentVoice,
}

impl Live {
    pub fn take(&mut self, frame: &MonitorFrame) {
        if let Some(reading) = frame.reading {
            self.pitch.take(reading);
        }
        self.spectrum.take(frame);
        self.meters.take(frame);
        self.voice.push(frame);
    }
}

/// Names a picture that fills `ui`.
fn describe(ui: &Ui, name: &str, text: &str) {
    let response = ui.interact(ui.max_rect(), ui.scope_id().with("picture"), Sense::hover());
    response.widget_info(|| WidgetInfo::labeled(Role::Image, true, name));
    help::offer(&response, text);
}
