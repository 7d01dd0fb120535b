//! Fault: on X11, a wake-up from the framework before the host has shown the window leaves it blank for good, as in
//! Ardour.
//!
//! So the window sets its own timer: it draws often while there is sound or automation, and seldom otherwise.
//!
//! Fault: on Windows, a frame that egui asks for later is drawn at once. There, the window's own timer is set instead,
//! once for each time on the grid.

use std::time::Duration;

use egui::Context;
use epiglot_engine::Settings;
use nice_plug_egui::baseview::WindowContext;

/// The time between frames while there is sound or automation. Shorter is smoother, and costs more.
const LIVELY_FRAME_SECONDS: f64 = 1.0 / 40.0;
/// The time between frames otherwise.
const IDLE_FRAME_SECONDS: f64 = 0.25;
/// How long the window stays lively after the last sound or change. Gaps between words are shorter.
const LIVELY_HOLD_SECONDS: f64 = 1.0;
/// A timer on Windows can run out this early.
const TIMER_RESOLUTION_SECONDS: f64 = 0.016;

#[derive(Clone, Default)]
pub struct Pace {
    /// The settings of the frame before, to notice automation.
    settings: Settings,
    lively_until: f64,
    /// When the timer that is set runs out.
    due: f64,
}

impl Pace {
    /// Asks for the next frame. Call in every frame.
    pub fn next(&mut self, context: &Context, window: &WindowContext, audible: bool, settings: Settings) {
        let (now, early) = context.input(|input| (input.time, input.predicted_dt));
        let wait = self.wait_seconds(now, audible, settings);
        if !cfg!(windows) {
            // egui wakes a frame early.
            context.request_repaint_after(Duration::from_secs_f64(wait + f64::from(early)));
        } else if (now + wait - self.due).abs() > TIMER_RESOLUTION_SECONDS || now > self.due - TIMER_RESOLUTION_SECONDS
        {
            let wait = wait.max(TIMER_RESOLUTION_SECONDS);
            self.due = now + wait;
            window.request_redraw_after(Duration::from_secs_f64(wait));
        }
    }

    /// The time to the next frame. Every frame aims at the same grid of times, so that extra frames do not each start a
    /// timer of their own.
    fn wait_seconds(&mut self, now: f64, audible: bool, settings: Settings) -> f64 {
        if std::mem::replace(&mut self.settings, settings) != settings || audible {
            self.lively_until = now + LIVELY_HOLD_SECONDS;
        }
        let frame = if now < self.lively_until { LIVELY_FRAME_SECONDS } else { IDLE_FRAME_SECONDS };
        frame - now.rem_euclid(frame)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sound_and_automation_draw_ten_times_as_often_as_silence() {
        let frames_in_ten_seconds = |audible: bool, automated: bool| {
            let (mut pace, mut settings) = (Pace::default(), Settings::default());
            let next = |now: &f64| {
                settings.pitch = if automated { *now as f32 } else { 0.0 };
                Some(now + pace.wait_seconds(*now, audible, settings) + 0.001)
            };
            std::iter::successors(Some(0.1), next).take_while(|now| *now < 10.1).count()
        };
        assert_eq!(frames_in_ten_seconds(false, false), 41);
        assert!(frames_in_ten_seconds(true, false) >= 395 && frames_in_ten_seconds(false, true) >= 395);
    }
}
