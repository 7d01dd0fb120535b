//! Wakes the window when there is something new to draw. Otherwise it draws only for the pointer and the keys.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use egui::Context;
use epiglot_editing::lock;

use crate::app::App;

/// The time between frames while there is a voice. Shorter is smoother, and costs more.
pub const FRAME_TIME: Duration = Duration::from_millis(33);
/// The frames that are drawn after the voice has stopped, in which the meters fall.
const HOLD_FRAMES: u32 = 30;
/// The frames' time between two looks at the devices and the warnings.
const NEWS_FRAMES: u64 = 6;

/// Starts the thread, which ends with the app. While the window `is_hidden`, only that end wakes it.
pub fn start(app: Arc<App>, context: Context, is_hidden: Arc<AtomicBool>) -> std::io::Result<()> {
    let watch = move || {
        let (mut lively_frames, mut known) = (0_u32, None);
        for frame in (0_u64..).take_while(|_| !app.is_ending.load(Relaxed)) {
            std::thread::sleep(FRAME_TIME);
            if is_hidden.load(Relaxed) {
                continue;
            }
            app.remote.monitor.rest();
            lively_frames =
                if app.remote.monitor.take_audible() { HOLD_FRAMES } else { lively_frames.saturating_sub(1) };
            let has_news = frame.is_multiple_of(NEWS_FRAMES) && known.replace(news(&app)) != known;
            if lively_frames > 0 || has_news {
                context.request_repaint();
            }
        }
        context.request_repaint();
    };
    std::thread::Builder::new().name("waker".to_owned()).spawn(watch).map(drop)
}

/// All that the window shows and another thread can change, besides the sound.
fn news(app: &App) -> impl PartialEq + use<> {
    let status = lock(&app.status).clone();
    let is_dead = status.microphone.as_ref().is_some_and(|(_, health)| health.is_dead());
    let settings = app.read(|state| state.memory.voice.settings);
    (app.report(), status.devices, is_dead, settings, app.remote.rehearsal.phase())
}
