use std::f64::consts::TAU;

use crate::measure::*;
use crate::voice::*;
use crate::*;

const MAJOR: [f64; 7] = [0.0, 2.0, 4.0, 5.0, 7.0, 9.0, 11.0];
const MINOR: [f64; 7] = [0.0, 2.0, 3.0, 5.0, 7.0, 8.0, 10.0];

/// The first harmony alone: panned right, it is what the right channel has more than the left.
pub fn harmony(latency: Latency, input: &[f32], text: &str) -> Vec<f32> {
    let settings = settings(&format!("harmony-1-pan=100 {text}"));
    let [left, right] = play_stereo(latency, input, 256, |_| settings);
    added(&right, &scaled(&left, -1.0))
}

#[test]
fn each_degree_of_a_major_and_a_minor_scale_gets_its_own_harmony() {
    for (name, scale) in [("major", MAJOR), ("minor", MINOR)] {
        let key = |degree: i32| 50.0 + f64::from(12 * degree.div_euclid(7)) + scale[degree.rem_euclid(7) as usize];
        let input = contour(2.8, |time| hertz(key((time / 0.4) as i32) - 0.2));
        for (latency, steps, follow) in [
            (Latency::Studio, 2, "off"),
            (Latency::Live, 2, "scale"),
            (Latency::Live, -3, "off"),
            (Latency::Studio, 11, "scale"),
        ] {
            let text = format!("key=d scale={name} harmony-1={steps} follow={follow}");
            let output = harmony(latency, &input, &text);
            for degree in 0..7 {
                let start = 0.4 * f64::from(degree);
                assert_in_tune(between(&output, start + 0.2, start + 0.36), hertz(key(degree + steps)), &text);
            }
        }
    }
}

#[test]
fn a_harmony_takes_the_tuning_and_leaves_an_untuned_lead_as_it_was() {
    let (input, settings) = (vowel(hertz(56.9), 0.5), settings("tuning=432 harmony-2=7 harmony-2-pan=100"));
    let [left, right] = play_stereo(Latency::Studio, &input, 256, |_| settings);
    assert!(difference_db(&left, &input) < -100.0);
    assert_in_tune(between(&added(&right, &scaled(&left, -1.0)), 0.2, 0.4), shifted(216.0, 7.0), "a fifth");
}

#[test]
fn a_harmony_changes_note_with_the_lead() {
    let input = contour(0.8, |time| hertz(60.0 + 2.0 * ((time - 0.38) / 0.04).clamp(0.0, 1.0)));
    for latency in STUDIO_AND_LIVE {
        let output = harmony(latency, &input, "follow=scale glide=0 scale=major harmony-1=2");
        assert_melody(&output, 0.1..0.39, |_| hertz(64.0));
        assert_melody(&output, 0.445..0.75, |_| hertz(65.0));
    }
}

#[test]
fn a_harmony_keeps_the_vibrato_and_does_not_flutter_on_a_border() {
    let swing = |time: f64| 0.5 * (TAU * 5.5 * time).sin();
    for latency in STUDIO_AND_LIVE {
        let output = harmony(latency, &contour(1.5, |time| hertz(61.0 + swing(time))), "scale=major harmony-1=4");
        let key_at = |time: f64| 69.0 + cents(pitch_at(&output, time, 415.0), 440.0) / 100.0 - swing(time);
        let held = key_at(1.0).round();
        assert!([67.0, 69.0].contains(&held));
        for time in (60..140).map(|step| f64::from(step) / 100.0) {
            assert!((key_at(time) - held).abs() < 0.15, "{latency:?}: {} at {time} s", key_at(time));
        }
    }
}

#[test]
fn a_harmony_has_its_own_level_and_tract() {
    let input = vowel(110.0, 0.6);
    let steady = |text: &str| between(&harmony(Latency::Studio, &input, text), 0.2, 0.5).to_vec();
    let (plain, other) = (steady("harmony-1=3"), steady("harmony-1=3 harmony-1-level=-15 harmony-1-tract=0.9"));
    assert!(db(rms(&plain) / rms(&input)).abs() < 0.5 && (db(rms(&other) / rms(&plain)) + 12.0).abs() < 0.5);
    let moved = Spectrum::of(&other).centroid(2200.0, 3200.0) / Spectrum::of(&plain).centroid(2000.0, 2900.0);
    assert!((moved * 0.9 - 1.0).abs() < 0.02, "{moved}");
}

#[test]
fn consonants_are_not_multiplied() {
    let input = [syllable(&vowel(200.0, 0.3)), hiss(6000.0, 2000.0, 0.05, 0.3)].concat();
    let output = live(&input, "harmony-1=2 harmony-2=4 harmony-3=-7 humanise=100");
    assert!(difference_db(between(&output, 0.4, 0.6), between(&input, 0.4, 0.6)) < -60.0);
}

#[test]
fn humanise_lets_a_harmony_stray_by_a_few_cents_and_come_a_little_late() {
    let input = [silence(0.1), syllable(&vowel(220.0, 3.0))].concat();
    let [tight, loose] =
        [0, 100].map(|amount| harmony(Latency::Studio, &input, &format!("harmony-1=7 humanise={amount}")));
    let errors = (3..30).map(|tenth| cents(pitch_at(&loose, f64::from(tenth) / 10.0, 330.0), hertz(64.0)).abs());
    assert!((6.0..17.0).contains(&errors.fold(0.0, f64::max)));
    assert!((0.001..0.035).contains(&(stretches(&loose)[0].0 - stretches(&tight)[0].0)));
}

#[test]
fn a_full_double_is_wide_and_its_sum_has_no_steady_comb() {
    let settings = settings("double=100");
    for latency in STUDIO_AND_LIVE {
        for pitch in [110.0, 260.0] {
            let input = vowel(pitch, 6.0);
            let [left, right] = play_stereo(latency, &input, 256, |_| settings);
            let product: f32 = left.iter().zip(&right).map(|(left, right)| left * right).sum();
            assert!(product / left.len() as f32 / (rms(&left) * rms(&right)) < 0.8);
            let sum = scaled(&added(&left, &right), 0.5);
            assert!(db(rms(&sum) / rms(&input)).abs() < 1.5);
            let (heard, sung) = (Spectrum::of(&sum), Spectrum::of(&input));
            for middle in (1..=12).map(|number| pitch * f64::from(number)) {
                let change = heard.band_db(middle - 50.0, middle + 50.0) - sung.band_db(middle - 50.0, middle + 50.0);
                assert!(change.abs() < 3.0, "{latency:?}: {change} dB at {middle} Hz");
            }
        }
    }
}

#[test]
fn in_mono_a_double_thickens_at_the_same_level() {
    let input = vowel(200.0, 3.0);
    let output = live(&input, "double=100");
    assert!(db(rms(&output) / rms(&input)).abs() < 1.5 && difference_db(&output, &input) > -6.0);
}

#[test]
fn automating_the_backing_makes_no_click() {
    let steps = [
        "",
        "harmony-1=2",
        "harmony-1=-9 harmony-1-pan=100",
        "harmony-1=-9 harmony-1-pan=-100 harmony-1-level=6",
        "harmony-1=4 harmony-1-tract=1.2 humanise=100",
        "harmony-1=4 harmony-1-level=-40",
        "double=100",
        "double=20 harmony-3=1",
    ];
    assert_no_click("scale=major", &steps);
}

#[test]
fn the_backing_is_the_same_at_any_block_size() {
    let settings = settings("follow=scale notes=c,e,g tuning=432 harmony-1=1 harmony-2=-2 humanise=60 double=70");
    let input = [hiss(6000.0, 2000.0, 0.05, 0.1), phrase(2)].concat();
    for latency in STUDIO_AND_LIVE {
        let wanted = play_stereo(latency, &input, 256, |_| settings);
        for block in [1, 7, 8192] {
            assert!(play_stereo(latency, &input, block, |_| settings) == wanted, "blocks of {block}");
        }
    }
}
