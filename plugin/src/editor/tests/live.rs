use egui::Role;
use epiglot_engine::Latency;

use super::Desk;
use crate::delay::Delay;
use crate::processor::Processor;

/// Plays a sawtooth at 200 Hz, with a frame drawn after each tenth of a second.
fn sing(desk: &mut Desk, peak: f32, tenths: u8) {
    let delay = Delay { latency: Latency::Studio, look_ahead_seconds: 0.0 };
    let (curves, tap) = (desk.params.curves.feed(), desk.params.monitor.tap(48_000.0));
    let mut processor = Processor::new(48_000.0, 1, delay, curves, tap).unwrap();
    for _ in 0..tenths {
        let mut block: Vec<f32> = (0..4800_u16).map(|frame| peak * (f32::from(frame % 240) / 120.0 - 1.0)).collect();
        processor.process(&mut [&mut block], &desk.params, []);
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
