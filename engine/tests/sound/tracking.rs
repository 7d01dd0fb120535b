use std::f64::consts::TAU;

use crate::measure::*;
use crate::voice::*;
use crate::*;

/// The share of frames, ends aside, within 50 cents of `hertz_at`, at the worst latency.
fn hits(input: &[f32], hertz_at: impl Fn(f64) -> f64) -> f64 {
    let share = |latency| {
        let mut frames = analyze(input, latency).pitch;
        frames.retain(|frame| (0.06..input.len() as f64 / RATE - 0.04).contains(&frame.seconds));
        let hit = frames
            .iter()
            .filter(|frame| frame.hertz.is_some_and(|hz| cents(hz.into(), hertz_at(frame.seconds)).abs() < 50.0));
        hit.count() as f64 / frames.len() as f64
    };
    LATENCIES.map(share).into_iter().fold(1.0, f64::min)
}

#[test]
fn every_note_from_40_to_2200_hz_is_found() {
    for hertz in (0..=30).map(|step| 40.0 * 55_f64.powf(f64::from(step) / 30.0)) {
        // Far above the formants, the filters' own ringing at the start is louder than the note.
        let start = if hertz > 1400.0 { samples(0.03) } else { 0 };
        assert!(hits(&vowel(hertz, 0.4)[start..], |_| hertz) > 0.99, "{hertz} Hz");
    }
}

#[test]
fn a_test_tone_is_not_taken_for_hum() {
    for hertz in [60.0, 100.0, 120.0, 150.0, 180.0, 440.0, 1000.0] {
        for rms in [0.05, 0.7] {
            assert!(hits(&tones(&[hertz], 1, rms, 2.0), |_| hertz) > 0.98, "{hertz} Hz at {rms}");
        }
    }
}

#[test]
fn a_glide_and_leaps_of_an_octave_are_followed() {
    let glide = |time: f64| 300.0 * (-1.5 * time).exp2();
    assert!(hits(&contour(1.2, glide), glide) > 0.98);
    let leaps = |time: f64| if (0.6..1.2).contains(&time) { 360.0 } else { 180.0 };
    assert!(hits(&contour(1.8, leaps), leaps) > 0.96);
}

#[test]
fn level_polarity_offset_hum_and_noise_do_not_matter() {
    let clean = vowel(131.0, 0.8);
    let hum: Vec<f32> =
        (0..clean.len()).map(|at| 0.2 * rms(&clean[..9600]) * (TAU * 50.0 * at as f64 / RATE).sin() as f32).collect();
    let cases = [
        ("-50 dBFS", scaled(&clean, 0.008)),
        ("inverted", scaled(&clean, -1.0)),
        ("offset", clean.iter().map(|sample| sample + 0.3).collect()),
        ("hum", added(&clean, &hum)),
        ("10 dB SNR", added(&clean, &noise(0.316 * rms(&clean), 0.8))),
    ];
    for (name, input) in cases {
        assert!(hits(&input, |_| 131.0) > 0.98, "{name}");
    }
}

#[test]
fn silence_hiss_and_s_have_no_pitch() {
    for input in [silence(1.0), noise(0.1, 1.0), hiss(6000.0, 800.0, 0.1, 1.0), hiss(3000.0, 600.0, 0.1, 1.0)] {
        for latency in LATENCIES {
            let findings = analyze(&input, latency);
            assert_eq!(findings.pitch.iter().filter(|frame| frame.hertz.is_some()).count(), 0, "{latency:?}");
            assert_eq!(findings.epochs.len(), 0, "{latency:?}");
        }
    }
}

#[test]
fn epochs_sit_on_the_closures_in_either_polarity() {
    let (input, closures) = vowel_with_closures(RATE, 0.8, |time| 160.0 - 70.0 * time);
    for (latency, polarity) in LATENCIES.into_iter().zip([1.0, -1.0, 1.0, -1.0]) {
        let epochs = analyze(&scaled(&input, polarity), latency).epochs;
        for closure in closures.iter().filter(|time| (0.05..0.75).contains(*time)) {
            let near: Vec<f64> =
                epochs.iter().map(|mark| mark.seconds - closure).filter(|off| off.abs() < 0.003).collect();
            assert!(near.len() == 1 && near[0].abs() < 0.0004, "{latency:?} at {closure} s: {near:?}");
        }
    }
}
