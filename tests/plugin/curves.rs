//! Curves come from saved state, and play at the host's song position.

use epiglot_offline::Preset;
use epiglot_tests::{Config, Host, Transport};
use serde_json::{Value, json};

use crate::state::{LENGTH_BYTES, framed};
use crate::{start, start_with};
use epiglot_tests::signals::{SECOND, cents_at, error_db, vowel};

/// A bar lasts a second.
const BEATS_PER_MINUTE: f64 = 240.0;

const RAMP: &str = "version = 1
[curves.pitch]
points = [{ time = 10.0, value = -2 }, { time = 14.0, value = 6 }]";

const ARCH: &str = "version = 1
[curves.pitch]
timebase = 'bars'
bars = 2
points = [{ time = 0.0, value = 0 }, { time = 1.0, value = 3 }, { time = 2.0, value = 0 }]";

fn ramp_cents(seconds: f64) -> f64 {
    200.0 * (seconds.clamp(10.0, 14.0) - 11.0)
}

fn arch_cents(bars: f64) -> f64 {
    300.0 * (1.0 - (bars.rem_euclid(2.0) - 1.0).abs())
}

pub fn saved(host: &mut Host) -> Value {
    serde_json::from_slice(&host.save_state().unwrap()[LENGTH_BYTES..]).unwrap()
}

pub fn load(host: &mut Host, state: &Value) {
    host.load_state(&framed(state.to_string().as_bytes())).unwrap();
}

pub fn with_curves(mut host: Host, text: &str) -> Host {
    let mut state = saved(&mut host);
    state["fields"]["curves"] = text.into();
    load(&mut host, &state);
    host
}

fn play(host: &mut Host, position_seconds: f64, beats_per_minute: f64, seconds: f64) -> Vec<f32> {
    host.transport = Some(Transport { playing: true, beats_per_minute, position_seconds });
    host.render(&[vowel(48_000.0, seconds)], &[]).unwrap().remove(0)
}

/// `formula` gives cents for the seconds since the start of `output`.
#[track_caller]
fn assert_follows(output: &[f32], formula: impl Fn(f64) -> f64) {
    for frame in (SECOND / 5..output.len() - SECOND / 10).step_by(SECOND / 20) {
        let seconds = frame as f64 / SECOND as f64;
        let error = cents_at(output, frame, formula(seconds)) - formula(seconds);
        assert!(error.abs() < 10.0, "{error} cents off after {seconds} s");
    }
}

#[test]
fn a_timeline_curve_hits_its_formula_wherever_the_song_starts_or_jumps_to() {
    for settings in [&[][..], &[("Latency", "Live")], &[("Look Ahead", "On"), ("Slack", "0.5")]] {
        let mut host = with_curves(start(settings), RAMP);
        for from in [9.5, 13.2, 10.7] {
            assert_follows(&play(&mut host, from, BEATS_PER_MINUTE, 1.5), |seconds| ramp_cents(from + seconds));
        }
    }
}

#[test]
fn a_bar_loop_hits_its_formula_at_any_tempo_and_after_a_seek() {
    let mut host = with_curves(start(&[]), ARCH);
    for (from, tempo) in [(0.0, BEATS_PER_MINUTE), (601.3, BEATS_PER_MINUTE), (7.7, 133.0), (-1.5, 200.0)] {
        assert_follows(&play(&mut host, from, tempo, 2.5), |seconds| arch_cents((from + seconds) * tempo / 240.0));
    }
}

#[test]
fn a_bounce_sounds_like_playback_after_a_seek() {
    let mut host = with_curves(start(&[("Vibrato", "0.5"), ("Irregularity", "50")]), ARCH);
    play(&mut host, 30.3, BEATS_PER_MINUTE, 0.7);
    host.reset().unwrap();
    let playback = play(&mut host, 4.25, BEATS_PER_MINUTE, 1.0);
    let mut bouncer = start_with(Config { block_frames: 4096, ..Config::default() }, &[]);
    bouncer.load_state(&host.save_state().unwrap()).unwrap();
    let db = error_db(&play(&mut bouncer, 4.25, BEATS_PER_MINUTE, 1.0), &playback);
    assert!(db < -60.0, "they differ by {db} dB");
}

#[test]
fn curves_survive_saving_loading_and_a_restart() {
    let mut host = start(&[]);
    host.load_state(&with_curves(start(&[]), RAMP).save_state().unwrap()).unwrap();
    host.restart().unwrap();
    let curves = |text: &str| Preset::from_text(text).unwrap().curves;
    assert!(curves(saved(&mut host)["fields"]["curves"].as_str().unwrap()) == curves(RAMP));
    assert_follows(&play(&mut host, 12.0, BEATS_PER_MINUTE, 0.6), |seconds| ramp_cents(12.0 + seconds));
}

#[test]
fn curves_can_be_replaced_again_and_again_while_the_song_plays() {
    let mut host = start(&[]);
    for _ in 0..3 {
        host = with_curves(host, RAMP);
        assert_follows(&play(&mut host, 12.0, BEATS_PER_MINUTE, 0.5), |seconds| ramp_cents(12.0 + seconds));
        host = with_curves(host, ARCH);
        assert_follows(&play(&mut host, 12.0, BEATS_PER_MINUTE, 0.5), arch_cents);
    }
}

#[test]
fn state_without_curves_clears_them() {
    let mut host = with_curves(start(&[("Intonation", "0")]), RAMP);
    load(&mut host, &json!({ "version": "0.1.0", "params": { "pitch": { "f32": 7.0 } }, "fields": {} }));
    assert_eq!(saved(&mut host), saved(&mut start(&[("Pitch", "7")])));
    assert_follows(&play(&mut host, 12.0, BEATS_PER_MINUTE, 0.5), |_| 700.0);
}

#[test]
fn curves_that_cannot_be_read_are_saved_again_and_cost_no_parameter() {
    let mut other = saved(&mut start(&[("Pitch", "-3")]));
    let (newer, out_of_range) = (ARCH.replace("version = 1", "version = 99"), ARCH.replace("= 3", "= 1e9"));
    for text in ["", "\u{0}?", &ARCH[..ARCH.len() - 9], &newer, &out_of_range, &ARCH.replace("= 3", "= nan")] {
        let mut host = with_curves(start(&[("Pitch", "2")]), RAMP);
        other["fields"]["curves"] = text.into();
        load(&mut host, &other);
        assert_eq!(saved(&mut host), other, "{text}");
        assert_follows(&play(&mut host, 12.0, BEATS_PER_MINUTE, 0.5), |_| -300.0);
    }
}

#[test]
fn saved_curves_name_no_parameter_that_another_release_might_lack() {
    let state = saved(&mut with_curves(start(&[]), RAMP));
    let text = state["fields"]["curves"].as_str().unwrap();
    assert_eq!(text[..text.find('[').unwrap()].trim(), "version = 1");
}
