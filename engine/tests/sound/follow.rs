use std::f64::consts::TAU;

use crate::measure::*;
use crate::voice::*;
use crate::*;

fn played(input: &[f32], text: &str, messages: &[(f64, [u8; 3])]) -> Vec<f32> {
    render_with(renderer(1, &format!("follow=midi {text}")).with_midi(messages.to_vec()), input)
}

#[test]
fn a_note_snaps_to_the_nearest_degree_of_the_scale() {
    let input = vowel(hertz(61.3), 0.5);
    let cases = [
        ("", 61.0),
        ("scale=major", 62.0),
        ("scale=minor key=Bb", 61.0),
        ("scale=pentatonic key=Eb", 60.0),
        ("amount=50", 61.15),
        ("pitch=2.4", 64.0),
    ];
    for (text, key) in cases {
        assert_melody(&render(&input, &format!("follow=scale {text}")), 0.06..0.45, |_| hertz(key));
    }
}

#[test]
fn a_pitch_between_two_degrees_does_not_flutter() {
    let output = render(&contour(1.5, |time| hertz(60.5 + 0.5 * (TAU * 5.5 * time).sin())), "follow=scale glide=0");
    let held = pitch_at(&output, 0.8, 270.0);
    assert_melody(&output, 0.25..1.4, |_| held);
}

#[test]
fn keep_detail_moves_the_average_and_spares_the_vibrato() {
    let input = contour(1.5, |time| hertz(60.3 + 0.5 * (TAU * 5.0 * time).sin()));
    for (percent, depth) in [(0, 0.0), (50, 25.0), (100, 50.0)] {
        let output = played(&input, &format!("keep-detail={percent}"), &[(0.0, [0x90, 64, 90])]);
        let errors: Vec<f64> =
            (50..130).map(|step| cents(pitch_at(&output, f64::from(step) / 100.0, 330.0), hertz(64.0))).collect();
        let (mean, swing) =
            (errors.iter().sum::<f64>() / 80.0, errors.iter().fold(0.0, |most: f64, error| most.max(error.abs())));
        assert!(mean.abs() < 3.0 && (swing - depth).abs() < 6.0, "{percent} %: {mean}, {swing}");
    }
}

#[test]
fn notes_glide_bend_sustain_and_let_the_voice_go() {
    let messages = [
        (0.2, [0x90, 60, 90]),
        (0.5, [0x80, 60, 0]),
        (0.5, [0x90, 64, 90]),
        (0.8, [0xb0, 64, 127]),
        (0.8, [0x90, 64, 0]),
        (0.8, [0xe0, 0, 0x60]),
        (1.1, [0xb0, 64, 0]),
    ];
    let input = vowel(200.0, 2.0);
    let output = played(&input, "glide=100", &messages);
    assert_melody(&output, 0.32..0.48, |_| hertz(60.0));
    assert!(cents(pitch_at(&output, 0.55, 294.0), hertz(62.0)).abs() < 20.0);
    assert_melody(&output, 0.62..0.78, |_| hertz(64.0));
    assert_melody(&output, 0.82..1.08, |_| hertz(65.0));
    assert!(click_db(between(&output, 0.1, 1.7)) < -65.0);
    for (from, to) in [(0.0, 0.19), (1.75, 1.95)] {
        assert_eq!(between(&output, from, to), between(&input, from, to));
    }
}

#[test]
fn four_held_notes_are_all_sung_at_the_voices_loudness() {
    let keys = [55, 60, 64, 70];
    let input = vowel(200.0, 1.2);
    let mut messages = keys.map(|key| (0.1, [0x90, key, 90])).to_vec();
    messages.extend([55, 60, 70].map(|key| (0.7, [0x80, key, 0])));
    let output = played(&input, "", &messages);
    let spectrum = Spectrum::of(between(&output, 0.2, 0.7));
    for note in keys.map(|key| hertz(key.into())) {
        assert!(cents(spectrum.centroid(note - 10.0, note + 10.0), note).abs() < 5.0);
        assert!(spectrum.band_db(note - 10.0, note + 10.0) > spectrum.band_db(215.0, 235.0) + 30.0);
    }
    assert!(db(rms(between(&output, 0.2, 0.7)) / rms(&input)).abs() < 1.0);
    assert_melody(&output, 0.76..1.1, |_| hertz(64.0));
}

#[test]
fn the_left_voice_takes_the_right_ones_melody_on_both_channels() {
    let guide_at = |time: f64| shifted(260.0, 2.0 * (TAU * time).sin());
    let input: Vec<f32> =
        vowel(150.0, 1.2).into_iter().zip(contour(1.2, guide_at)).flat_map(<[f32; 2]>::from).collect();
    let output = render_with(renderer(2, "follow=right glide=0"), &input);
    let (left, right): (Vec<f32>, Vec<f32>) = output.chunks(2).map(|pair| (pair[0], pair[1])).unzip();
    assert_melody(&left, 0.1..1.1, guide_at);
    assert!(left == right);
}
