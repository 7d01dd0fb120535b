//! A saved project comes back as it was, and a damaged one does no harm.

use epiglot_tests::Host;
use serde_json::{Value, json};

use crate::start;
use epiglot_tests::signals::{key_cents, shift_cents, vowel};

const CHANGED: [(&str, &str); 6] =
    [("Pitch", "-3.21"), ("Tract", "1.17"), ("Duration", "1.3"), ("Slack", "0.4"), ("Mix", "80"), ("Latency", "Live")];

/// The state is JSON after its length in this many bytes.
pub const LENGTH_BYTES: usize = size_of::<u64>();

pub fn framed(body: &[u8]) -> Vec<u8> {
    [&(body.len() as u64).to_le_bytes(), body].concat()
}

fn state(version: &str, params: Value) -> Vec<u8> {
    framed(json!({ "version": version, "params": params, "fields": {} }).to_string().as_bytes())
}

fn texts(host: &mut Host) -> Vec<String> {
    host.parameters().unwrap().iter().map(|info| host.text(&info.name).unwrap()).collect()
}

#[test]
fn loaded_state_shows_and_sounds_as_it_did_when_saved() {
    let (mut saved, mut loaded) = (start(&CHANGED), start(&[("Bypass", "On"), ("Gain", "5")]));
    loaded.load_state(&saved.save_state().unwrap()).unwrap();
    assert_eq!(texts(&mut loaded), texts(&mut saved));

    let voice = [vowel(48_000.0, 0.5)];
    loaded.process(&voice, &[]).unwrap();
    assert_eq!(loaded.restart_requests(), 1, "the state holds another latency");
    loaded.restart().unwrap();
    assert!(loaded.process(&voice, &[]).unwrap() == saved.process(&voice, &[]).unwrap());
}

#[test]
fn state_names_the_version_that_wrote_it() {
    let saved: Value = serde_json::from_slice(&start(&[]).save_state().unwrap()[LENGTH_BYTES..]).unwrap();
    assert_eq!(saved["version"], env!("CARGO_PKG_VERSION"));
}

#[test]
fn state_from_another_version_sets_what_it_knows_and_defaults_the_rest() {
    for version in ["0.0.1", "99.0.0"] {
        let mut host = start(&CHANGED);
        host.load_state(&state(version, json!({ "pitch": { "f32": 7.0 }, "unheard-of": { "i32": 3 } }))).unwrap();
        assert_eq!(texts(&mut host), texts(&mut start(&[("Pitch", "7")])));
    }
}

#[test]
fn impossible_values_are_held_in_range_or_defaulted() {
    let mut host = start(&CHANGED);
    let params = json!({
        "pitch": { "f32": 1e30 }, "duration": { "f32": -4.0 }, "tract": { "string": "long" }, "latency": { "i32": 9 },
    });
    host.load_state(&state("0.1.0", params)).unwrap();
    assert_eq!(host.save_state().unwrap(), start(&[("Pitch", "24"), ("Duration", "0.5")]).save_state().unwrap());
}

#[test]
fn garbage_is_refused_and_changes_nothing() {
    let mut host = start(&CHANGED);
    let good = host.save_state().unwrap();
    for garbage in [&[][..], &[0xFF; 64], &good[..good.len() / 2], &framed(b"\x00\x9F no JSON"), &framed(b"[1, 2]")] {
        assert!(host.load_state(garbage).is_err(), "{garbage:?}");
        assert_eq!(host.save_state().unwrap(), good);
    }
}

#[test]
fn a_scala_scale_is_saved_in_the_state_and_tunes_the_voice() {
    let curves = "version = 1\n\n[scala]\nname = \"Quarter\"\ncents = [350.0, 1200.0]\n";
    let params = json!({ "follow": { "i32": 1 }, "notes-from": { "i32": 3 } });
    let mut host = start(&[]);
    let state = json!({ "version": "0.2.0", "params": params, "fields": { "curves": curves } });
    host.load_state(&framed(state.to_string().as_bytes())).unwrap();
    let saved: Value = serde_json::from_slice(&host.save_state().unwrap()[LENGTH_BYTES..]).unwrap();
    assert_eq!(saved["fields"]["curves"], curves);
    let output = host.render(&[vowel(48_000.0, 0.5)], &[]).unwrap().remove(0);
    assert!((shift_cents(&output[9600..]) - key_cents(48) - 350.0).abs() < 4.0);
}
