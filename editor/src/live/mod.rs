//! The voice as it passes: its pitch, its spectral envelope, its level and its lag.

pub mod cents;
mod describe;
mod envelope;
pub mod keyboard;
pub mod meters;
mod pitch;
mod spectrum;

use epiglot_editing::monitor::MonitorFrame;
use epiglot_editing::take::RecentVoice;

use self::meters::Meters;
use self::pitch::PitchView;
use self::spectrum::Spectrum;

/// The live displays, and the latest sound of the voice, from which a match starts.
#[derive(Default)]
pub struct Live {
    pub pitch: PitchView,
    pub spectrum: Spectrum,
    pub meters: Meters,
    pub voice: RecentVoice,
}

impl Live {
    /// Feeds one frame from the audio thread to each display.
    pub fn take(&mut self, frame: &MonitorFrame) {
        if let Some(reading) = frame.reading {
            self.pitch.take(reading);
        }
        self.spectrum.take(frame);
        self.meters.take(frame);
        self.voice.push(frame);
    }
}
