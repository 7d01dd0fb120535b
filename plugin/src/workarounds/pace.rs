//! Fault: on X11, a wake-up from the framework before the host has shown the window leaves it blank for good, as in
//! Ardour.
//!
//! So the window sets its own timer: it draws often while there is sound or automation, and seldom otherwise.
//!
//! Fault: on Windows each timer gives two frames, so timers that are set in every frame multiply. There, one is set only
//! when the last has run out.

use std::time::Duration;

use egui::Context;
use epiglot_engine::Settings;

const LIVELY_FRAME_SECONDS: f64 = 1.0 / 40.0;
const IDLE_FRAME_SECONDS: f64 = 0.25;
/// Gaps between words are shorter than this.
const LIVELY_SECONDS: f64 = 1.0;
/// A timer on Windows can run out this early.
const TIMER_SECONDS: f64 = 0.016;

#[derive(Clone, Default)]
pub struct Pace {
    settings: Settings,
    lively_until: f64,
    /// When the timer that is set runs out.
    due: f64,
}

impl Pace {
    pub fn next(&mut self, context: &Context, audible: bool, settings: Settings) {
        let (now, early) = context.input(|input| (input.time, input.predicted_dt));
        let wait = self.wait_seconds(now, audible, settings);
        // egui would drop a later request than one that it already has. The frame that comes of that one asks again.
        if cfg!(windows) && context.has_requested_repaint() {
            return;
        }
        if let Some(wait) = if cfg!(windows) { self.single_timer(now, wait) } else { Some(wait) } {
            // egui wakes a frame early.
            context.request_repaint_after(Duration::from_secs_f64(wait + f64::from(early)));
        }
    }

    fn single_timer(&mut self, now: f64, wait: f64) -> Option<f64> {
        let frame = if now < self.lively_until { LIVELY_FRAME_SECONDS } else { IDLE_FRAME_SECONDS };
        let is_needed = now > self.due - TIMER_SECONDS
            || now + wait < self.due - LIVELY_FRAME_SECONDS && frame < IDLE_FRAME_SECONDS;
        is_needed.then(|| {
            self.due = now + frame;
            frame
        })
    }

    /// Every frame aims at the same grid of times, so that extra frames do not each start a timer of their own.
    fn wait_seconds(&mut self, now: f64, audible: bool, settings: Settings) -> f64 {
        if std::mem::replace(&mut self.settings, settings) != settings || audible {
            self.lively_until = now + LIVELY_SECONDS;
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
