use epiglot_engine::{Engine, Latency, Renderer, Setup};

use crate::measure::*;
use crate::voice::*;
use crate::*;

fn word() -> Vec<f32> {
    [hiss(6000.0, 2000.0, 0.05, 0.1), phrase(2), silence(0.3)].concat()
}

#[test]
fn neutral_settings_give_back_the_very_samples() {
    for rate in [1000.0, 8000.0, 44_100.0, 192_000.0] {
        for latency in LATENCIES {
            assert!(difference_db(&render_at(rate, latency, &word(), ""), &word()) < -200.0, "{rate} {latency:?}");
        }
    }
}

#[test]
fn the_block_size_and_a_reset_change_no_sample() {
    let settings = settings("pitch=-4 tract=1.4 duration=1.2");
    let mut used = engine(Latency::Studio);
    let wanted = play(&mut used, &word(), 256, |_| settings);
    for block in [1, 7, 48, 8192] {
        play(&mut used, &vowel(300.0, 0.2013), 100, |_| settings);
        assert_no_alloc::assert_no_alloc(|| used.reset());
        assert!(play(&mut used, &word(), block, |_| settings) == wanted, "blocks of {block}");
    }
}

#[test]
fn a_file_at_studio_latency_sounds_as_the_plugin_does() {
    assert!(render(&word(), "pitch=4 tract=0.9") == live(&word(), "pitch=4 tract=0.9"));
}

#[test]
fn samples_that_are_not_finite_are_silence() {
    let (mut spoiled, mut holed) = (word(), word());
    for (at, bad) in [(100, f32::NAN), (9000, f32::INFINITY), (9001, f32::NEG_INFINITY)] {
        spoiled[at] = bad;
        holed[at] = 0.0;
    }
    assert!(live(&spoiled, "pitch=7 mix=50") == live(&holed, "pitch=7 mix=50"));
}

#[test]
fn stereo_survives_a_silent_or_inverted_channel_and_keeps_its_balance() {
    for (left, right) in [(0.0, 1.0), (1.0, -1.0), (0.25, 1.0)] {
        let input: Vec<f32> = vowel(146.3, 0.5).iter().flat_map(|sample| [left * sample, right * sample]).collect();
        let renderer = Renderer::new(Setup::new(RATE, 2, Latency::Studio).unwrap(), &settings("pitch=5"));
        let (lefts, rights): (Vec<f32>, Vec<f32>) =
            render_with(renderer, &input).chunks(2).map(|pair| (pair[0], pair[1])).unzip();
        assert!(cents(pitch_at(&rights, 0.1, 195.3), 195.3).abs() < 5.0);
        assert!(peak(&added(&lefts, &scaled(&rights, -left / right))) < 1e-5);
    }
}

#[test]
fn mix_gain_and_bypass_blend_with_the_delayed_input() {
    let (input, wet) = (word(), live(&word(), "pitch=7"));
    assert!(difference_db(&live(&input, "pitch=7 gain=6 bypass=on"), &input) < -200.0);
    let wanted = scaled(&added(&scaled(&wet, 0.25), &scaled(&input, 0.75)), 0.1);
    assert!(difference_db(&live(&input, "pitch=7 mix=25 gain=-20"), &wanted) < -100.0);
    assert!(difference_db(&render(&input, "pitch=7 mix=25 gain=-20"), &wanted) < -100.0);
}

#[test]
fn nothing_sounds_after_the_reported_tail() {
    let (input, settings) = (phrase(5), settings("pitch=-24 tract=2 duration=2 slack=1"));
    let mut engine = Engine::new(Setup::new(RATE, 1, Latency::Studio).unwrap());
    let output = play(&mut engine, &[input.clone(), silence(2.0)].concat(), 256, |_| settings);
    let end = input.len() + engine.tail_samples(&settings) - engine.latency_samples();
    assert!(peak(&output[end..]) < 1e-6 && peak(&output[end - samples(0.5)..]) > 0.05);
}

#[test]
fn a_reading_tells_both_pitches_the_lag_and_that_slack_has_run_out() {
    let (mut engine, settings) = (engine(Latency::Studio), settings("pitch=12 duration=2 slack=0.2"));
    let mut note = vowel(150.0, 1.0);
    let (early, late) = note.split_at_mut(samples(0.2));
    engine.process(&mut [early], &settings);
    assert!(!engine.reading().unwrap().rate_held_back);
    engine.process(&mut [late], &settings);
    let reading = engine.reading().unwrap();
    assert!(cents(reading.input_hertz.unwrap().into(), 150.0).abs() < 1.0);
    assert!(cents(reading.output_hertz[0].unwrap().into(), 300.0).abs() < 1.0);
    assert!(reading.rate_held_back && (reading.lag_seconds - 0.2).abs() < 0.005);
}
