use std::f64::consts::TAU;

use crate::measure::*;
use crate::voice::*;
use crate::*;

fn tuned(latency: Latency, seconds: f64, key_at: impl Fn(f64) -> f64, text: &str) -> Vec<f32> {
    render_at(RATE, latency, &contour(seconds, |time| hertz(key_at(time))), &format!("follow=scale glide=0 {text}"))
}

/// Each of `keys` for `seconds`, with slides of 40 ms between them.
fn legato(keys: &[f64], seconds: f64) -> impl Fn(f64) -> f64 {
    move |time| {
        let key = |time: f64| keys[((time / seconds) as usize).min(keys.len() - 1)];
        (-20..20).map(|step| key(time + 0.001 * f64::from(step))).sum::<f64>() / 40.0
    }
}

#[test]
fn a_step_of_a_semitone_arrives_within_40_ms_even_when_sung_flat() {
    for latency in LATENCIES {
        for (sung, meant) in [(65.0, 65.0), (64.7, 65.0), (63.3, 63.0)] {
            let output = tuned(latency, 0.8, legato(&[64.0, sung], 0.5), "");
            assert_melody(&output, 0.1..0.49, |_| hertz(64.0));
            assert!(cents(pitch_at(&output, 0.543, hertz(meant)), hertz(meant)).abs() < 30.0, "{latency:?}, {sung}");
            assert_melody(&output, 0.56..0.78, |_| hertz(meant));
        }
    }
}

#[test]
fn every_note_of_a_run_and_of_a_slow_trill_is_kept() {
    let run = [59.0, 60.0, 62.0, 64.0, 65.0, 64.0, 62.0, 60.0, 59.0, 58.0, 59.0, 60.0, 59.0, 60.0, 59.0, 60.0];
    for latency in LATENCIES {
        let output = tuned(latency, 2.0, legato(&run, 0.125), "");
        for (key, index) in run.into_iter().zip(0..) {
            let error = cents(pitch_at(&output, (f64::from(index) + 0.6) * 0.125, hertz(key)), hertz(key));
            assert!(error.abs() < 10.0, "{latency:?}: note {index} is {error} cents off");
        }
    }
}

#[test]
fn a_wide_vibrato_stays_on_its_note_and_follows_a_step_under_it() {
    for latency in LATENCIES {
        for (depth, rate) in [(0.7, 7.0), (1.3, 4.5), (1.8, 5.5)] {
            let melody = legato(&[64.0, 66.0], 1.0);
            let output = tuned(latency, 2.0, |time| melody(time) + depth * (TAU * rate * time).sin(), "");
            for (key, steps) in [(64.0, 35..96), (66.0, 135..195)] {
                for time in steps.map(|step| f64::from(step) / 100.0) {
                    let error = cents(pitch_at(&output, time, hertz(key)), hertz(key));
                    assert!(error.abs() < 25.0, "{latency:?}, ±{depth} st: {error} cents at {time} s");
                }
            }
        }
    }
}

#[test]
fn keep_detail_keeps_the_depth_of_a_wide_vibrato() {
    let output = tuned(Latency::Studio, 1.5, |time| 64.2 + 1.8 * (TAU * 5.5 * time).sin(), "keep-detail=100");
    for time in (60..140).map(|step| f64::from(step) / 100.0) {
        let wanted = hertz(64.0 + 1.8 * (TAU * 5.5 * time).sin());
        assert!(cents(pitch_at(&output, time, wanted), wanted).abs() < 20.0, "at {time} s");
    }
}

#[test]
fn a_pitch_that_wanders_between_two_notes_keeps_one() {
    for latency in LATENCIES {
        let output =
            tuned(latency, 2.0, |time| 64.5 + 0.12 * (TAU * 1.3 * time).cos() + 0.08 * (23.0 * time).sin(), "");
        let held = pitch_at(&output, 1.0, 340.0);
        assert_melody(&output, 0.3..1.9, |_| held);
    }
}

#[test]
fn bend_the_pedal_and_all_notes_off_act_on_their_own_channel() {
    let messages = vec![
        (0.0, [0x91, 60, 90]),
        (0.1, [0xe0, 0, 0x7f]),
        (0.1, [0xb0, 64, 127]),
        (0.2, [0xb0, 123, 0]),
        (0.2, [0xb0, 120, 0]),
        (0.4, [0xe1, 0, 0x60]),
        (0.6, [0x81, 60, 0]),
    ];
    let output = render_with(renderer(1, "follow=midi").with_midi(messages), &vowel(200.0, 1.0));
    assert_melody(&output, 0.06..0.38, |_| hertz(60.0));
    assert_melody(&output, 0.42..0.58, |_| hertz(61.0));
    assert!(cents(pitch_at(&output, 0.7, 200.0), 200.0).abs() < 15.0);
}

#[test]
fn a_repeated_note_that_overlaps_the_last_lasts_to_its_own_end() {
    let messages = vec![(0.0, [0x90, 60, 90]), (0.3, [0x90, 60, 90]), (0.35, [0x80, 60, 0]), (0.6, [0x80, 60, 0])];
    let output = render_with(renderer(1, "follow=midi").with_midi(messages), &vowel(200.0, 1.0));
    assert_melody(&output, 0.06..0.58, |_| hertz(60.0));
    assert!(cents(pitch_at(&output, 0.7, 200.0), 200.0).abs() < 15.0);
}
