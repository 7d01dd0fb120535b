use epiglot_engine::{Curve, Curves, Point, Shape, Timebase};

use crate::measure::*;
use crate::voice::*;
use crate::*;

pub fn burst() -> Vec<f32> {
    noise(0.1, 0.003).iter().zip(0..).map(|(sample, at)| sample * 0.98_f32.powi(at)).collect()
}

/// What lies above the synthetic vowels: `sound`, differenced so many `times`.
pub fn top(sound: &[f32], times: usize) -> Vec<f32> {
    (0..times).fold(sound.to_vec(), |sound, _| sound.array_windows().map(|[one, next]| next - one).collect())
}

/// How often `sound` holds the burst at more than half its size, judged above the vowel's band.
fn bursts_in(sound: &[f32]) -> usize {
    let (sound, burst) = (top(sound, 3), top(&burst(), 3));
    let product = |part: &[f32]| part.iter().zip(&burst).map(|(one, other)| one * other).sum::<f32>();
    let found: Vec<usize> =
        (0..sound.len() - burst.len()).filter(|&at| product(&sound[at..]).abs() > 0.5 * product(&burst)).collect();
    found.chunk_by(|one, next| next - one < burst.len() / 2).count()
}

fn stops() -> Vec<f32> {
    let stop = |delay: f64| [silence(0.1), burst(), silence(delay), syllable(&vowel(170.0, 0.15))].concat();
    let talk = [[0.004, 0.008, 0.012, 0.02, 0.04].map(stop).concat(), silence(0.1)].concat();
    added(&talk, &scaled(&hiss(2000.0, 4000.0, 1e-4, talk.len() as f64 / RATE), -1.0))
}

#[test]
fn a_stop_is_played_once_at_any_rate() {
    for latency in LATENCIES {
        for text in ["duration=0.6", "duration=2 pitch=7", "duration=3 pitch=-7"] {
            assert_eq!(bursts_in(&render_at(RATE, latency, &stops(), text)), 5, "{latency:?}, {text}");
        }
    }
}

#[test]
fn stops_do_not_shift_the_timing_that_a_curve_draws() {
    // Each stop is drawn four times as long, and all else keeps its length.
    let input = stops();
    let starts = stretches(&input).into_iter().map(|(start, _)| start).filter(|start| *start < 0.7);
    let spans = starts.flat_map(|start| [(start, 1.0), (start, 4.0), (start + 0.02, 4.0), (start + 0.02, 1.0)]);
    let points: Vec<_> = spans.map(|(time, value)| Point { time, value, shape: Shape::Straight }).collect();
    let added_seconds = 0.06 * (points.len() / 4) as f64;
    let mut curves = Curves::default();
    curves.duration = Curve::new(points, Timebase::Timeline).unwrap();
    let output = render_with(renderer(1, "").with_curves(curves), &input);
    let error = (output.len() - input.len()) as f64 / RATE - added_seconds;
    assert!(added_seconds > 0.1 && error.abs() < 0.008, "{error} s of {added_seconds}");
}

#[test]
fn a_stop_is_played_once_at_the_live_rate() {
    let input = [stops(), silence(2.0)].concat();
    for &latency in &LATENCIES[1..] {
        for settings in ["duration=0.6", "duration=2 pitch=4"].map(settings) {
            let output = play(&mut engine(latency), &input, 256, |_| settings);
            assert_eq!(bursts_in(&output), 5, "{latency:?} at {}", settings.duration);
        }
    }
}

#[test]
fn a_clip_keeps_its_first_burst_and_its_last_fricative() {
    let input = [burst(), silence(0.1), syllable(&vowel(147.0, 0.3)), hiss(6000.0, 2000.0, 0.05, 0.2)].concat();
    for latency in LATENCIES {
        for duration in [0.6, 2.0, 4.0] {
            let output = render_at(RATE, latency, &input, &format!("duration={duration}"));
            let first = difference_db(&output[..burst().len()], &burst());
            let dead_air = output.iter().rev().take_while(|sample| sample.abs() < 0.01).count() as f64 / RATE;
            assert!(first < -30.0 && dead_air < 0.01, "{latency:?} at {duration}: {first} dB, {dead_air} s");
        }
    }
}

#[test]
fn a_note_that_passes_its_first_formant_keeps_its_level_on_every_engine() {
    let input = vowel_of(&CLOSE, 329.6, 0.5);
    for engine in ["tipw", "psola", "hybrid", "glottal", "resonant"] {
        for semitones in [7, 12, 16] {
            let output = render(&input, &format!("engine={engine} pitch={semitones}"));
            let level = db(rms(between(&output, 0.1, 0.45)) / rms(between(&input, 0.1, 0.45)));
            assert!(level.abs() < 1.0, "{engine} at {semitones} st: {level} dB");
        }
    }
}

#[test]
fn a_steady_offset_does_not_step_at_the_edges_of_voicing() {
    let talk = [silence(0.3), phrase(2), hiss(6000.0, 2000.0, 0.05, 0.1), phrase(1)].concat();
    let raised: Vec<f32> = talk.iter().map(|sample| sample + 0.02).collect();
    for latency in LATENCIES {
        let [plain, offset] = [&talk, &raised].map(|input| render_at(RATE, latency, input, "pitch=4 tract=0.9"));
        let difference = added(&offset, &scaled(&plain, -1.0));
        for part in between(&difference, 0.25, 1.2).windows(samples(0.05)).step_by(samples(0.025)) {
            let weight = |at: usize| 1.0 - (std::f32::consts::TAU * at as f32 / part.len() as f32).cos();
            let mean = part.iter().enumerate().map(|(at, sample)| weight(at) * sample).sum::<f32>() / part.len() as f32;
            assert!((mean - 0.02).abs() < 0.002, "{latency:?}: an offset of {mean}");
        }
    }
}
