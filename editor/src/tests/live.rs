use egui::Role;
use epiglot_engine::{Engine, Latency, Setup};

use super::Desk;
use crate::host::Host;
use crate::monitor::{AFTER, MonitorFrame};

/// Plays a sawtooth at 200 Hz, with a frame drawn after each tenth of a second.
fn sing(desk: &mut Desk, peak: f32, tenths: u8) {
    let mut engine = Engine::new(Setup::new(48_000.0, 1, Latency::Studio).unwrap());
    for _ in 0..tenths {
        for _ in 0..10 {
            let mut frame = MonitorFrame::silent(48_000.0, 480);
            frame.samples = [std::array::from_fn(|index| peak * ((index % 240) as f32 / 120.0 - 1.0)); 2];
            engine.process(&mut [&mut frame.samples[AFTER]], &desk.host.settings());
            frame.peaks = frame.samples.map(|side| side.into_iter().map(f32::abs).fold(0.0, f32::max));
            frame.reading = engine.reading();
            desk.host.frames.borrow_mut().push(frame);
        }
        desk.harness.step();
    }
}

#[test]
fn clipping_is_shown_until_it_is_clicked() {
    let mut desk = Desk::new();
    sing(&mut desk, 0.5, 3);
    assert!(desk.shows("In: -6 dB"));
    sing(&mut desk, 1.2, 1);
    desk.harness.run_steps(20);
    desk.click(Role::Meter, "In: Clipped");
    assert!(!desk.shows("In: Clipped"));
}

#[test]
fn the_gauge_says_when_slack_has_run_out() {
    let mut desk = Desk::new();
    desk.automate("duration", 2.0);
    desk.automate("slack", 0.1);
    assert!(desk.shows("Slack: 0.00 s"));
    sing(&mut desk, 0.5, 15);
    assert!(desk.shows("Slack: Held back"));
}

#[test]
fn the_window_comes_to_rest_in_silence() {
    let mut desk = Desk::new();
    sing(&mut desk, 0.5, 3);
    assert!(desk.harness.ctx.has_requested_repaint());
    sing(&mut desk, 0.0, 100);
    assert!(!desk.harness.ctx.has_requested_repaint());
}
