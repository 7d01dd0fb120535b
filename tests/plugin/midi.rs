//! The voice sings the notes that the host sends.

use epiglot_tests::{Config, Event, Host};

use crate::{start, start_with};
use epiglot_tests::signals::{SECOND, VOWEL_HZ, cents_at, error_db, key_cents, partial_db, shift_cents, vowel};

const SINGING: [(&str, &str); 3] = [("Follow", "MIDI"), ("Keep Detail", "0"), ("Glide", "20")];
const TENTH: usize = SECOND / 10;

fn control(frame: usize, number: u8, value: u8) -> Event {
    Event::midi(frame, [0xB0, number, value])
}

fn bend(frame: usize, amount: u16) -> Event {
    Event::midi(frame, [0xE0, (amount & 0x7F) as u8, (amount >> 7) as u8])
}

/// `wanted` holds times in tenths of a second, each with its pitch in cents above the vowel.
#[track_caller]
fn assert_sings(mut host: Host, events: &[Event], wanted: &[(usize, f64)]) {
    let output = host.render(&[vowel(48_000.0, 1.6)], events).unwrap().remove(0);
    for (tenths, wanted_cents) in wanted {
        let cents = shift_cents(&output[tenths * TENTH..]);
        assert!((cents - wanted_cents).abs() < 10.0, "{cents} cents, not {wanted_cents}, at {tenths} tenths");
    }
}

#[test]
fn a_note_takes_hold_within_the_latency_and_two_periods_and_glide() {
    let voice = [vowel(48_000.0, 0.8)];
    for latency in ["Studio", "Live"] {
        for (key, glide_ms, onset) in [(57, 0, 19_001), (45, 0, 19_150), (55, 50, 19_277), (46, 120, 19_003)] {
            let mut host = start(&[SINGING[0], SINGING[1], ("Glide", &glide_ms.to_string()), ("Latency", latency)]);
            let output = host.process(&voice, &[Event::note_on(onset, key, 100)]).unwrap().remove(0);
            let wanted_cents = key_cents(key);
            let spoken_period = (SECOND as f64 / VOWEL_HZ) as usize;
            let sung_period = (spoken_period as f64 / (wanted_cents / 1200.0).exp2()) as usize;
            let heard = onset + host.latency_samples();
            let due = heard + 2 * spoken_period.max(sung_period) + glide_ms * SECOND / 1000;
            let case = format!("{latency}, key {key}, glide {glide_ms} ms");

            assert!(cents_at(&output, heard - 3 * spoken_period, 0.0).abs() < 10.0, "{case}: the note is early");
            for frame in (due + sung_period..due + TENTH).step_by(sung_period) {
                let error = cents_at(&output, frame, wanted_cents) - wanted_cents;
                assert!(error.abs() < 10.0, "{case}: {error} cents off, {} frames after it was due", frame - due);
            }
        }
    }
}

#[test]
fn the_voice_passes_while_no_note_is_held() {
    let events = [Event::note_on(5 * TENTH, 55, 100), Event::note_off(10 * TENTH, 55)];
    assert_sings(start(&SINGING), &events, &[(3, 0.0), (7, key_cents(55)), (13, 0.0)]);
}

#[test]
fn a_repeated_note_that_overlaps_the_last_lasts_to_its_own_end() {
    let starts = [0, 4 * TENTH].map(|frame| Event::note_on(frame, 55, 100));
    let ends = [5 * TENTH, SECOND].map(|frame| Event::note_off(frame, 55));
    assert_sings(start(&SINGING), &[starts, ends].concat(), &[(8, key_cents(55)), (13, 0.0)]);
}

#[test]
fn a_chord_gives_all_its_notes() {
    let keys = [48, 52, 55, 58];
    let events = keys.map(|key| Event::note_on(TENTH, key, 100));
    let output = start(&SINGING).render(&[vowel(48_000.0, 2.5)], &events).unwrap().remove(0);
    let held = &output[4 * TENTH..24 * TENTH];
    for key in keys {
        // No other note of the chord has a partial near this one's second harmonic.
        let octave_cents = key_cents(key) + 1200.0;
        let level = |offset_cents: i32| partial_db(held, octave_cents + f64::from(offset_cents));
        let peak_cents = (-25..=25).step_by(5).max_by(|a, b| level(*a).total_cmp(&level(*b))).unwrap();
        assert!(peak_cents.abs() < 10, "key {key} is {peak_cents} cents off");
        let clearance_db = level(peak_cents) - level(-50).max(level(50));
        assert!(clearance_db > 20.0, "key {key} stands out by {clearance_db} dB");
    }
}

#[test]
fn pitch_bend_spans_two_semitones_until_the_range_is_set() {
    let mut events = vec![Event::note_on(0, 52, 100), bend(TENTH, 0x3FFF), bend(5 * TENTH, 0x1000)];
    events.extend([(101, 0), (100, 0), (6, 12), (38, 0)].map(|(number, value)| control(10 * TENTH, number, value)));
    events.push(bend(10 * TENTH, 0x2800));
    let note = key_cents(52);
    assert_sings(start(&SINGING), &events, &[(3, note + 200.0), (7, note - 100.0), (13, note + 300.0)]);
}

#[test]
fn the_sustain_pedal_holds_a_note_until_it_comes_up() {
    let events =
        [Event::note_on(0, 55, 100), control(TENTH, 64, 127), Event::note_off(2 * TENTH, 55), control(SECOND, 64, 0)];
    assert_sings(start(&SINGING), &events, &[(8, key_cents(55)), (13, 0.0)]);
}

#[test]
fn a_choke_or_all_notes_off_ends_a_note() {
    for end in [Event::choke(SECOND, Some(55)), Event::choke(SECOND, None), control(SECOND, 123, 0)] {
        assert_sings(start(&SINGING), &[Event::note_on(0, 55, 100), end], &[(8, key_cents(55)), (13, 0.0)]);
    }
}

#[test]
fn a_choke_ends_its_own_note_under_the_pedal_and_no_other() {
    let keys = [Event::note_on(0, 55, 100), Event::note_on(0, 48, 100), control(1, 64, 127)];
    let ends =
        [Event::note_off(2, 55), Event::note_off(2, 48), Event::choke(3, Some(48)), Event::choke(SECOND, Some(55))];
    assert_sings(start(&SINGING), &[&keys[..], &ends].concat(), &[(8, key_cents(55)), (13, 0.0)]);
}

#[test]
fn a_reset_ends_a_note() {
    let mut host = start(&SINGING);
    host.process(&[vowel(48_000.0, 0.2)], &[Event::note_on(0, 55, 100)]).unwrap();
    host.reset().unwrap();
    assert_sings(host, &[], &[(3, 0.0)]);
}

#[test]
fn a_flood_of_bends_loses_no_release() {
    let mut events = vec![Event::note_on(0, 55, 100), Event::note_off(5 * TENTH, 55)];
    events.extend((4 * TENTH..5 * TENTH).step_by(2).map(|frame| bend(frame, frame as u16 & 0x3FFF)));
    let host = start(&[SINGING[0], SINGING[1], SINGING[2], ("Look Ahead", "On"), ("Slack", "0.5")]);
    assert_sings(host, &events, &[(2, key_cents(55)), (10, 0.0)]);
}

#[test]
fn notes_sound_the_same_at_every_block_size() {
    let voice = [vowel(48_000.0, 0.6)];
    let render = |block_frames| {
        let mut host = start_with(Config { block_frames, ..Config::default() }, &SINGING);
        let events = [
            Event::note_on(5_003, 55, 100),
            host.change(9_000, "Tract", "0.9").unwrap(),
            Event::note_on(9_047, 59, 100),
            bend(14_111, 0x3000),
            Event::note_off(20_001, 55),
        ];
        host.render(&voice, &events).unwrap().remove(0)
    };
    let reference = render(256);
    assert!(error_db(&reference, &voice[0]) > -10.0);
    for block_frames in [1, 7, 558, 8192] {
        assert!(error_db(&render(block_frames), &reference) < -90.0, "blocks of {block_frames}");
    }
}

#[test]
fn a_tuning_expression_moves_its_own_note_alone() {
    let events = [Event::note_on(0, 55, 100), Event::tuning(TENTH, 56, -3.0), Event::tuning(5 * TENTH, 55, 1.5)];
    assert_sings(start(&SINGING), &events, &[(3, key_cents(55)), (8, key_cents(55) + 150.0)]);
}
