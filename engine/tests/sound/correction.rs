//! Follow: Scale corrects the notes, and leaves the way between them to the singer.

use std::f64::consts::TAU;

use crate::harmony::harmony;
use crate::measure::*;
use crate::voice::*;
use crate::*;

const GENTLE: &str = "follow=scale amount=80 glide=80 keep-detail=100";

/// A line through `points` of time and key, which holds its ends.
fn line(points: &[(f64, f64)]) -> impl Fn(f64) -> f64 {
    move |time| {
        let part = |[(start, from), (end, to)]: &[(f64, f64); 2]| {
            (to - from) * ((time - start) / (end - start)).clamp(0.0, 1.0)
        };
        points[0].1 + points.array_windows().map(part).sum::<f64>()
    }
}

/// A scoop, a leap, a turn, a slide and a fall, on notes that are up to 35 cents off.
const PHRASE: [(f64, f64); 13] = [
    (0.0, 57.5),
    (0.15, 60.3),
    (0.55, 60.3),
    (0.62, 66.65),
    (1.0, 66.65),
    (1.06, 69.0),
    (1.12, 67.0),
    (1.45, 67.0),
    (1.75, 62.25),
    (2.1, 62.25),
    (2.2, 59.0),
    (2.3, 55.0),
    (2.4, 55.0),
];

/// The time, and the key of `sound` less that of `key_at`, every 10 ms.
fn departures(sound: &[f32], seconds: std::ops::Range<f64>, key_at: impl Fn(f64) -> f64) -> Vec<(f64, f64)> {
    let times = (0..).map(|step| seconds.start + 0.01 * f64::from(step)).take_while(|time| seconds.contains(time));
    times.map(|time| (time, cents(pitch_at(sound, time, hertz(key_at(time))), hertz(key_at(time))) / 100.0)).collect()
}

fn phrase_through(latency: Latency, text: &str) -> Vec<f32> {
    render_at(RATE, latency, &contour(2.4, |time| hertz(line(&PHRASE)(time))), text)
}

#[test]
fn slides_scoops_and_ornaments_stay_however_long_the_glide() {
    for latency in [Latency::Offline, Latency::Studio, Latency::Live] {
        for text in [GENTLE, "follow=scale glide=400 keep-detail=100", "follow=scale glide=200", "follow=scale"] {
            for (time, moved) in departures(&phrase_through(latency, text), 0.04..2.35, line(&PHRASE)) {
                assert!(moved.abs() < 0.95, "{latency:?}, {text}: {moved} st at {time} s");
            }
        }
    }
}

#[test]
fn gentle_tuning_brings_each_note_nearer_and_never_past() {
    for latency in LATENCIES {
        let output = phrase_through(latency, GENTLE);
        for (start, end, key) in [(0.15, 0.55, 60.0), (0.62, 1.0, 67.0), (1.12, 1.45, 67.0), (1.75, 2.1, 62.0)] {
            let sung = line(&PHRASE)(start) - key;
            for (time, off) in departures(&output, start + 0.03..end - 0.02, |_| key) {
                let most = if time > start + 0.25 { 0.3 } else { 1.0 } * sung.abs() + 0.08;
                assert!(off.abs() < most, "{latency:?}: {off} st off at {time} s, sung {sung}");
            }
        }
    }
}

#[test]
fn glide_is_the_time_in_which_a_correction_sets_in() {
    let output = render(&[silence(0.1), vowel(hertz(60.4), 0.8)].concat(), "follow=scale glide=400");
    assert_melody(&output, 0.14..0.85, |time| hertz(line(&[(0.09, 60.4), (0.49, 60.0)])(time)));
}

#[test]
fn a_stray_pitch_at_an_onset_or_an_end_does_not_become_a_swoop() {
    let key_at = line(&[(0.03, 46.0), (0.031, 57.2), (0.5, 57.2), (0.501, 49.0)]);
    let input = [silence(0.1), contour(0.53, |time| hertz(key_at(time))), silence(0.1)].concat();
    for latency in LATENCIES {
        let settings = settings(&format!("{GENTLE} harmony-1=7 harmony-1-pan=100"));
        let [left, right] = play_stereo(latency, &input, 256, |_| settings);
        for (voice, key) in [(added(&right, &scaled(&left, -1.0)), 64.0), (left, 57.0)] {
            for (time, off) in departures(&voice, 0.18..0.58, |_| key) {
                assert!(off.abs() < 0.35, "{latency:?}: {off} st from {key} at {time} s");
            }
        }
    }
}

#[test]
fn a_harmony_slides_beside_the_singer() {
    let input = contour(2.4, |time| hertz(line(&PHRASE)(time)));
    for latency in STUDIO_AND_LIVE {
        let output = harmony(latency, &input, &format!("{GENTLE} harmony-1=7"));
        for (time, off) in departures(&output, 0.04..2.35, |time| line(&PHRASE)(time) + 7.0) {
            assert!(off.abs() < 0.95, "{latency:?}: {off} st at {time} s");
        }
    }
}

#[test]
fn hard_tuning_makes_no_note_of_an_ornament_that_dies_away() {
    let width = |time: f64| if time < 0.65 { 1.8 } else { 0.25 };
    let input = contour(1.4, |time| hertz(62.0 + width(time) * (TAU * time / 0.1625).sin()));
    for latency in LATENCIES {
        let output = render_at(RATE, latency, &input, "follow=scale glide=0");
        assert_melody(&output, 0.79..1.35, |_| hertz(62.0));
    }
}

#[test]
fn a_harmony_in_thirds_does_not_overshoot_into_a_note_outside_the_scale() {
    let input = contour(0.9, |time| hertz(line(&[(0.4, 60.0), (0.46, 62.0)])(time)));
    for latency in STUDIO_AND_LIVE {
        let output = harmony(latency, &input, "scale=major glide=200 harmony-1=2");
        for (time, off) in departures(&output, 0.1..0.85, |_| 64.5) {
            assert!(off.abs() < 0.85, "{latency:?}: {} at {time} s", 64.5 + off);
        }
    }
}

#[test]
fn hard_tuning_follows_a_leap_out_of_a_vibrato_onto_a_plain_note() {
    let plain = line(&[(0.7, 65.0), (0.72, 67.4), (0.8, 67.0)]);
    let input = contour(1.2, |time| hertz(plain(time) + if time < 0.7 { (TAU * time / 0.175).sin() } else { 0.0 }));
    for latency in LATENCIES {
        assert_melody(&render_at(RATE, latency, &input, "follow=scale glide=0"), 0.85..1.15, |_| hertz(67.0));
    }
}

#[test]
fn a_note_is_back_in_tune_soon_after_a_blip_however_long_the_glide() {
    let key_at = line(&[(1.0, 60.3), (1.01, 61.2), (1.02, 61.2), (1.03, 60.3)]);
    let output = render(&contour(1.4, |time| hertz(key_at(time))), "follow=scale glide=800");
    assert_melody(&output, 1.08..1.35, |_| hertz(60.0));
}

#[test]
fn a_harmony_glides_to_a_played_note_beside_the_lead() {
    let text = "follow=midi glide=300 keep-detail=100 harmony-1=4 harmony-1-pan=100";
    let input: Vec<f32> = vowel(hertz(57.0), 1.0).into_iter().flat_map(|sample| [sample; 2]).collect();
    let output = render_with(renderer(2, text).with_midi(vec![(0.4, [0x90, 64, 90])]), &input);
    let harmony: Vec<f32> = output.chunks(2).map(|pair| pair[1] - pair[0]).collect();
    for (time, off) in departures(&harmony, 0.1..0.95, line(&[(0.4, 61.0), (0.7, 68.0)])) {
        assert!(off.abs() < 0.25, "{off} st at {time} s");
    }
}

#[test]
fn an_ornament_that_falls_onto_a_note_does_not_pull_that_note_flat() {
    let turns = [66.0, 66.7, 65.4, 66.7, 64.8, 65.4, 64.7, 65.2, 64.7, 65.2];
    let points: Vec<_> = (2..).map(|step| 0.1 * f64::from(step)).zip(turns).collect();
    let input = contour(1.2, |time| hertz(line(&points)(time)));
    for latency in STUDIO_AND_LIVE {
        let output = render_at(RATE, latency, &input, &format!("{GENTLE} key=a scale=minor"));
        for (time, off) in departures(&output, 0.68..1.15, |_| 65.0) {
            assert!(off > -0.45, "{latency:?}: {off} st at {time} s");
        }
    }
}
