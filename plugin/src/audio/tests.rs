//! The monitor, as the processor feeds it.

use epiglot_editing::monitor::{ASKED_FRAMES, Monitor};
use epiglot_engine::Latency;

use super::processor::Processor;
use crate::shared::curves::CurveStore;
use crate::shared::delay::Delay;
use crate::shared::params::EpiglotParams;

fn play(monitor: &Monitor, rate: f64, seconds: f64) -> Vec<f32> {
    let delay = Delay { latency: Latency::Live, look_ahead_seconds: 0.0 };
    let mut processor = Processor::new(rate, 1, delay, CurveStore::default().feed(), monitor.tap(rate)).unwrap();
    let mut audio: Vec<f32> = (0..(rate * seconds) as u32).map(|frame| (frame % 300) as f32 / 600.0).collect();
    let params = EpiglotParams::default();
    params.set_normalized(0, 0.6);
    audio.chunks_mut(777).for_each(|block| processor.process(&mut [block], &params, []));
    audio
}

fn count(monitor: &Monitor) -> usize {
    let mut count = 0;
    monitor.drain(|_| count += 1);
    count
}

#[test]
fn frames_come_only_once_asked_for_and_at_one_pace_whatever_the_rate() {
    for rate in [44_100.0, 192_000.0] {
        let monitor = Monitor::default();
        play(&monitor, rate, 0.5);
        assert_eq!(count(&monitor), 0);
        play(&monitor, rate, 0.5);
        assert_eq!(count(&monitor), 50);
    }
}

#[test]
fn a_stalled_window_is_dropped_and_changes_no_sample() {
    let monitor = Monitor::default();
    count(&monitor);
    assert!(play(&monitor, 48_000.0, 1.5) == play(&Monitor::default(), 48_000.0, 1.5));
    assert_eq!(count(&monitor), ASKED_FRAMES);
    play(&monitor, 48_000.0, 1.5);
    assert_eq!(monitor.tap(48_000.0).room(), None);
}

#[test]
fn the_take_goes_on_behind_a_closed_window_and_across_an_activation() {
    let monitor = Monitor::default();
    play(&monitor, 48_000.0, 0.5);
    assert!(monitor.recorder.text().is_empty() && monitor.recorder.take().heard_seconds().is_empty());
    assert!(play(&monitor, 48_000.0, 3.0) == play(&Monitor::default(), 48_000.0, 3.0));
    play(&monitor, 48_000.0, 1.0);
    let heard = monitor.recorder.take().heard_seconds();
    assert!(matches!(heard[..], [[start, end]] if start <= 0.0 && (2.95..3.0).contains(&end)), "{heard:?}");
}
