use std::f64::consts::{E, TAU};

use epiglot_engine::{Curve, Curves, Latency, Playhead, Point, Shape, Timebase};

use crate::measure::*;
use crate::voice::*;
use crate::*;

fn curve(timebase: Timebase, shape: Shape, points: &[(f64, f32)]) -> Curve {
    Curve::new(points.iter().map(|&(time, value)| Point { time, value, shape }).collect(), timebase).unwrap()
}

fn drawn(input: &[f32], draw: impl Fn(&mut Curves)) -> Vec<f32> {
    let mut curves = Curves::default();
    draw(&mut curves);
    render_with(renderer(1, "").with_curves(curves), input)
}

#[test]
fn intonation_scales_the_melody_about_a_fixed_centre_and_pitch_moves_it() {
    let semitones = |time: f64| 2.0 * (TAU * time).sin() + 1.0;
    let input = contour(1.5, |time| shifted(200.0, semitones(time)));
    for percent in [0.0, 50.0, 200.0] {
        let output = render(&input, &format!("intonation={percent} centre=200 pitch=3"));
        assert_melody(&output, 0.1..1.4, |time| shifted(200.0, 3.0 + percent / 100.0 * semitones(time)));
    }
}

#[test]
fn a_monotone_settles_on_the_speakers_mean() {
    let phrase = syllable(&contour(1.0, |time| shifted(170.0, 1.5 * (TAU * 3.0 * time).sin())));
    let output = render(&[phrase.clone(), silence(0.4), phrase].concat(), "intonation=0");
    let held = pitch_at(&output, 1.9, 170.0);
    assert!(cents(held, 170.0).abs() < 100.0, "{held} Hz");
    assert_melody(&output, 1.5..2.3, |_| held);
}

/// Half a second that is 2.5 semitones above the 170 Hz that follow.
fn starting_high(seconds: f64) -> Vec<f32> {
    contour(seconds, |time| shifted(170.0, if time < 0.5 { 2.5 } else { 0.0 }))
}

#[test]
fn offline_a_monotone_starts_on_the_speakers_mean_however_long_the_recording() {
    for seconds in [3.0, 10.0] {
        let input = starting_high(seconds);
        let output = render_at(RATE, Latency::Offline, &input, "intonation=0");
        assert_eq!(output.len(), input.len());
        assert_melody(&output, 0.1..0.4, |_| shifted(170.0, 2.5 * 0.5 / seconds.min(8.0)));
    }
}

#[test]
fn live_a_high_first_syllable_does_not_transpose_a_lively_voice_for_long() {
    let output = render(&starting_high(6.0), "intonation=200");
    let error = cents(pitch_at(&output, 5.8, 170.0), 170.0);
    assert!(error.abs() < 30.0, "{error} cents");
}

#[test]
fn each_phrase_starts_a_fujisaki_swell() {
    let input = [silence(0.3), vowel(200.0, 1.0), silence(0.5), vowel(200.0, 1.0)].concat();
    let swell = |time: f64| 2.0 * E * 3.0 * time.max(0.0) * (-3.0 * time).exp();
    let output = render(&input, "phrase=2");
    for start in [0.3, 1.8] {
        assert_melody(&output, start + 0.05..start + 0.95, |time| {
            shifted(200.0, swell(time - 0.3) + swell(time - 1.8))
        });
    }
}

#[test]
fn a_square_accent_lane_gives_a_fujisaki_accent() {
    let lane = |time: f64| settings(if (0.4..0.8).contains(&time) { "accent=4" } else { "" });
    let output = play(&mut engine(Latency::Studio), &vowel(220.0, 1.3), 48, lane);
    // A knob acts on the sound that is going out, which is the latency behind.
    let rise = |time: f64| (1.0 - (1.0 + 20.0 * time.max(0.0)) * (-20.0 * time.max(0.0)).exp()).min(0.9) / 0.9;
    assert_melody(&output, 0.1..1.0, |time| shifted(220.0, 4.0 * (rise(time - 0.36) - rise(time - 0.76))));
}

#[test]
fn a_pitch_curve_is_an_offset_or_a_target() {
    let input = contour(1.0, |time| 200.0 + 20.0 * time);
    let eased = |along: f64| if along < 0.5 { 2.0 * along * along } else { 1.0 - 2.0 * (1.0 - along).powi(2) };
    let rise =
        drawn(&input, |curves| curves.pitch = curve(Timebase::Timeline, Shape::Eased, &[(0.3, 0.0), (0.6, 6.0)]));
    assert_melody(&rise, 0.1..0.9, |time| {
        shifted(200.0 + 20.0 * time, 6.0 * eased(((time - 0.3) / 0.3).clamp(0.0, 1.0)))
    });
    let target = drawn(&input, |curves| {
        curves.pitch = curve(Timebase::Timeline, Shape::Straight, &[(0.0, 300.0), (1.0, 120.0)]);
        curves.absolute_pitch = true;
    });
    assert_melody(&target, 0.1..0.9, |time| 300.0 - 180.0 * time);
}

#[test]
fn a_curve_can_restart_at_each_phrase() {
    let input = [silence(0.2), vowel(200.0, 0.5), silence(0.4), vowel(200.0, 0.5)].concat();
    let output =
        drawn(&input, |curves| curves.pitch = curve(Timebase::Phrase, Shape::Straight, &[(0.0, 3.0), (0.5, 0.0)]));
    for start in [0.2, 1.1] {
        assert_melody(&output, start + 0.05..start + 0.45, |time| shifted(200.0, 3.0 - 6.0 * (time - start)));
    }
}

#[test]
fn a_duration_curve_gives_its_area_and_tract_and_power_curves_their_values() {
    let input = vowel(101.3, 1.0);
    let slowing =
        drawn(&input, |curves| curves.duration = curve(Timebase::Timeline, Shape::Straight, &[(0.2, 1.0), (0.6, 2.0)]));
    assert!(slowing.len().abs_diff(samples(1.6)) <= 1, "{}", slowing.len());
    let step = |to: f32, from: f32| curve(Timebase::Timeline, Shape::Straight, &[(0.5, from), (0.5, to)]);
    let output = drawn(&input, |curves| (curves.tract, curves.power) = (step(1.25, 1.0), step(-6.0, 0.0)));
    assert_eq!(between(&output, 0.0, 0.45), between(&input, 0.0, 0.45));
    let late = between(&output, 0.6, 0.9);
    assert!((db(rms(late) / rms(between(&input, 0.6, 0.9))) + 6.0).abs() < 0.3);
    assert!(cents(Spectrum::of(late).centroid(1700.0, 2200.0), 2440.0 / 1.25).abs() < 50.0);
}

#[test]
fn vibrato_has_its_depth_and_rate() {
    let output = render(&vowel(300.0, 1.0), "vibrato=1 vibrato-rate=6");
    assert_melody(&output, 0.1..0.9, |time| shifted(300.0, (TAU * 6.0 * time).sin()));
}

#[test]
fn a_tremor_is_uneven_but_the_same_after_a_seek() {
    let melody_from = |start: f64| {
        let mut engine = engine(Latency::Studio);
        engine.set_playhead(Playhead { seconds: start, bars: 0.0, bars_per_second: 0.5, playing: true });
        let output = play(&mut engine, &vowel(300.0, 3.0 - start), 256, |_| {
            settings("vibrato=1 vibrato-rate=5 irregularity=100")
        });
        (0..80)
            .map(|step| cents(pitch_at(&output, 1.3 - start + 0.02 * f64::from(step), 300.0), 300.0))
            .collect::<Vec<_>>()
    };
    let (whole, sought) = (melody_from(0.0), melody_from(1.13));
    assert!(whole.iter().zip(sought).all(|(one, other)| (one - other).abs() < 10.0));
    assert!(whole.iter().zip(&whole[10..]).any(|(one, cycle_later)| (one - cycle_later).abs() > 50.0));
}

#[test]
fn leveling_evens_syllables_and_spares_a_burst() {
    let [loud, soft] = [1.0, 0.35].map(|gain| [scaled(&syllable(&vowel(150.0, 0.25)), gain), silence(0.05)].concat());
    let input =
        [[loud, soft].concat().repeat(4), silence(0.1), hiss(4000.0, 3000.0, 0.02, 0.02), silence(0.1)].concat();
    let output = render(&input, "leveling=100");
    let step = |sound: &[f32]| db(rms(between(sound, 1.87, 2.0)) / rms(between(sound, 2.17, 2.3)));
    assert!(step(&input) > 9.0 && step(&output).abs() < 1.5, "{} dB", step(&output));
    assert!(difference_db(between(&output, 2.45, 2.6), between(&input, 2.45, 2.6)) < -100.0);
}

#[test]
fn with_look_ahead_a_faster_phrase_starts_on_time_and_ends_early() {
    let input = [silence(0.5), phrase(5), silence(1.5), phrase(5), silence(0.5)].concat();
    let mut engine = engine(Latency::Studio);
    assert_no_alloc::assert_no_alloc(|| engine.set_latency(Latency::Live, 1.0));
    assert_eq!(engine.latency_samples(), samples(1.01));
    let (before, after) =
        (stretches(&input), stretches(&play(&mut engine, &input, 256, |_| settings("duration=0.7 slack=1"))));
    for first in [0, 5] {
        assert!((after[first].0 - before[first].0).abs() < 0.006, "{after:?}");
        assert!((before[first + 4].1 - after[first + 4].1 - 0.3 * 1.32).abs() < 0.04);
    }
}
