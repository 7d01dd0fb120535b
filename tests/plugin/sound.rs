//! Parameter events reach the engine, on time.

use epiglot_tests::{Config, Event, Transport};

use crate::{start, start_with};
use epiglot_tests::signals::{SECOND, error_db, level_db, shift_cents, vowel};

#[test]
fn neutral_settings_give_back_the_input_in_mono_and_stereo() {
    let left = vowel(48_000.0, 0.5);
    let right: Vec<_> = left.iter().rev().map(|sample| -0.5 * sample).collect();
    for input in [vec![left.clone()], vec![left, right]] {
        let config = Config { channels: input.len(), ..Config::default() };
        let output = start_with(config, &[]).render(&input, &[]).unwrap();
        for (output, input) in output.iter().zip(&input) {
            assert!(error_db(output, input) < -100.0);
        }
    }
}

#[test]
fn the_input_comes_back_after_the_knobs_are_moved_and_returned() {
    let mut host = start(&[("Pitch", "5"), ("Tract", "0.8"), ("Duration", "1.2"), ("Gain", "-3")]);
    let voice = [vowel(48_000.0, 0.5)];
    host.process(&voice, &[]).unwrap();
    let returns = [("Pitch", "0"), ("Tract", "1"), ("Duration", "1"), ("Gain", "0")];
    let returns = returns.map(|(name, text)| host.change(0, name, text).unwrap());
    host.process(&[vec![0.0; 2 * SECOND]], &returns).unwrap();
    assert!(error_db(&host.render(&voice, &[]).unwrap()[0], &voice[0]) < -100.0);
}

#[test]
fn a_pitch_event_changes_the_pitch_from_then_on() {
    for (latency, _) in crate::LATENCIES {
        let mut host = start(&[latency]);
        let events = [host.change(SECOND / 2, "Pitch", "7").unwrap(), host.change(SECOND, "Pitch", "-5").unwrap()];
        let output = host.render(&[vowel(48_000.0, 1.6)], &events).unwrap().remove(0);
        for (tenths, wanted_cents) in [(3, 0.0), (8, 700.0), (13, -500.0)] {
            let cents = shift_cents(&output[tenths * SECOND / 10..]);
            assert!((cents - wanted_cents).abs() < 10.0, "{latency:?}: {cents} cents, not {wanted_cents}");
        }
    }
}

#[test]
fn a_gain_event_changes_the_level() {
    let mut host = start(&[]);
    let (voice, event) = ([vowel(48_000.0, 1.0)], host.change(1000, "Gain", "-6").unwrap());
    let output = host.render(&voice, &[event]).unwrap();
    let db = level_db(&output[0][SECOND / 2..], &voice[0][SECOND / 2..]);
    assert!((db + 6.0).abs() < 0.05, "{db} dB");
}

#[test]
fn bypass_gives_the_input_at_the_same_latency() {
    let mut host = start(&[("Pitch", "7"), ("Gain", "-6")]);
    let (voice, event) = ([vowel(48_000.0, 1.0)], host.change(SECOND / 4, "Bypass", "On").unwrap());
    let output = host.render(&voice, &[event]).unwrap();
    assert!(error_db(&output[0][..SECOND / 5], &voice[0][..SECOND / 5]) > -10.0);
    assert!(error_db(&output[0][3 * SECOND / 4..], &voice[0][3 * SECOND / 4..]) < -80.0);
}

#[test]
fn automation_sounds_the_same_at_every_block_size() {
    let voice = [vowel(48_000.0, 0.6)];
    let render = |block_frames| {
        let mut host = start_with(Config { block_frames, ..Config::default() }, &[]);
        let changes = [(5_003, "Pitch", "4"), (5_004, "Tract", "0.9"), (17_777, "Gain", "-9")];
        let events = changes.map(|(frame, name, text)| host.change(frame, name, text).unwrap());
        host.render(&voice, &events).unwrap().remove(0)
    };
    let reference = render(256);
    for block_frames in [1, 7, 558, 8192] {
        assert!(error_db(&render(block_frames), &reference) < -90.0, "blocks of {block_frames}");
    }
}

#[test]
fn samples_that_are_not_finite_sound_as_silence() {
    let render = |gap: [f32; 3]| {
        let mut voice = vowel(48_000.0, 0.5);
        voice[5000..5003].copy_from_slice(&gap);
        start(&[("Pitch", "7"), ("Mix", "50")]).render(&[voice], &[]).unwrap()
    };
    assert!(render([f32::NAN, f32::INFINITY, f32::NEG_INFINITY]) == render([0.0; 3]));
}

#[test]
fn notes_and_a_running_transport_leave_neutral_settings_neutral() {
    let mut host = start(&[]);
    host.transport = Some(Transport { playing: true, beats_per_minute: 96.0, position_seconds: 10.0 });
    let voice = [vowel(48_000.0, 0.5)];
    let output = host.render(&voice, &[Event::note_on(100, 60, 100), Event::note_off(9000, 60)]).unwrap();
    assert!(error_db(&output[0], &voice[0]) < -100.0);
    assert!((host.transport.unwrap().position_seconds - 10.54).abs() < 1e-6);
}
