//! What a change of voice must leave alone.

use std::f64::consts::TAU;

use crate::measure::*;
use crate::robustness::ENGINES;
use crate::voice::*;
use crate::*;

/// The default engine at every latency, and the others at Studio and Live.
fn cases() -> impl Iterator<Item = (Latency, &'static str)> {
    let others = ENGINES[1..].iter().flat_map(|&engine| STUDIO_AND_LIVE.map(|latency| (latency, engine)));
    LATENCIES.map(|latency| (latency, ENGINES[0])).into_iter().chain(others)
}

fn shaped(sound: &[f32], gain_at: impl Fn(f64) -> f64) -> Vec<f32> {
    sound.iter().zip(0..).map(|(sample, index)| sample * gain_at(f64::from(index) / RATE) as f32).collect()
}

/// The decibels by which `sound` stands above `other`, over 50 ms, wherever `other` is loud.
fn level_changes(sound: &[f32], other: &[f32]) -> Vec<f64> {
    let levels = |sound: &[f32]| sound.windows(samples(0.05)).step_by(samples(0.02)).map(rms).collect::<Vec<_>>();
    let (own, other) = (levels(sound), levels(other));
    let loud = 0.3 * peak(&other);
    own.iter().zip(&other).filter(|(_, other)| **other > loud).map(|(own, other)| db(own / other)).collect()
}

fn extremes(values: &[f64]) -> (f64, f64) {
    values.iter().fold((f64::MAX, f64::MIN), |(least, most), &value| (least.min(value), most.max(value)))
}

/// The range of `values` without the twentieth at each end, which lie where a syllable starts and stops.
fn usual_range(mut values: Vec<f64>) -> (f64, f64) {
    values.sort_by(f64::total_cmp);
    extremes(&values[values.len() / 20..values.len() - values.len() / 20])
}

/// Syllables on several pitches and vowels, each after a hiss.
fn talk() -> Vec<f32> {
    let word = |(formants, hertz): (&[(f64, f64)], f64)| {
        [hiss(5000.0, 2000.0, 0.005, 0.07), syllable(&vowel_of(formants, hertz, 0.25))].concat()
    };
    [(&FORMANTS[..], 190.0), (&CLOSE, 230.0), (&FORMANTS, 270.0), (&CLOSE, 150.0), (&CLOSE, 310.0)].map(word).concat()
}

#[test]
fn the_voicing_before_a_sudden_rise_is_shifted_too() {
    // A breathy syllable sinks into a voiced stop, which is released into a clear one.
    let dip = |time: f64| if time < 0.503 { 0.6 - 0.57 * ((time - 0.42) / 0.05).clamp(0.0, 1.0) } else { 1.0 };
    let breath = [noise(0.02, 0.42), silence(0.48)].concat();
    let input = [silence(0.2), syllable(&added(&shaped(&vowel(180.0, 0.9), dip), &breath))].concat();
    for latency in LATENCIES {
        let output = render_at(RATE, latency, &input, "pitch=7");
        for start in [0.25, 0.4, 0.52, 0.75, 0.9] {
            assert_in_tune(
                between(&output, start, start + 0.12),
                shifted(180.0, 7.0),
                &format!("{latency:?} at {start} s"),
            );
        }
    }
}

#[test]
fn a_rolled_r_keeps_its_taps() {
    let (taps_hz, formants) = (27.0, [(450.0, 78.0), (1900.0, 136.0), (2550.0, 162.0), (3500.0, 200.0)]);
    let taps = |time: f64| 1.0 - 0.9 * (TAU * taps_hz * time).sin().max(0.0).powi(2);
    // Where the pulses fall among the taps moves the depth by a decibel, so each case has three starts.
    let voice = vowel_of(&formants, 110.0, 1.3);
    let inputs = [0.0, 0.003, 0.006].map(|start| shaped(between(&voice, start, start + 1.2), taps));
    for (latency, engine) in cases() {
        let mut powers = [0.0; 12];
        for input in &inputs {
            let output = render_at(RATE, latency, input, &format!("pitch=-4 engine={engine}"));
            for (index, sample) in output.iter().enumerate().take(samples(1.1)).skip(samples(0.1)) {
                powers[(12.0 * (taps_hz * index as f64 / RATE).fract()) as usize] += f64::from(sample * sample);
            }
        }
        let (least, most) = extremes(&powers);
        let depth = 0.5 * db(most / least);
        assert!(depth > 8.0, "{latency:?}, {engine}: {depth} dB");
    }
}

#[test]
fn a_speaker_between_two_spaced_microphones_stands_still() {
    let near = talk();
    let input: Vec<f32> =
        near.iter().zip(silence(0.002).iter().chain(&near)).flat_map(|(&one, &other)| [one, other]).collect();
    for (latency, engine) in cases() {
        let renderer =
            Renderer::new(Setup::new(RATE, 2, latency).unwrap(), &settings(&format!("pitch=5 engine={engine}")));
        let (left, right): (Vec<f32>, Vec<f32>) =
            render_with(renderer, &input).chunks(2).map(|pair| (pair[0], pair[1])).unzip();
        let (least, most) = usual_range(level_changes(&right, &left));
        assert!(most - least < 2.5, "{latency:?}, {engine}: {least} to {most} dB");
    }
}

#[test]
fn a_new_tract_mixed_with_the_original_does_not_cancel_it() {
    for (latency, engine) in cases() {
        for duration in [1.0, 1.3] {
            let render = |text: &str| render_at(RATE, latency, &talk(), &format!("duration={duration} {text}"));
            let mixed = render(&format!("tract=1.03 mix=50 engine={engine}"));
            let (least, _) = usual_range(level_changes(&mixed, &render("")));
            assert!(least > -3.0, "{latency:?}, {engine}, duration {duration}: {least} dB");
        }
    }
}

#[test]
fn a_shorter_tract_keeps_the_sibilants_of_a_narrow_band() {
    // Played at a third of the rate, this is an s at 7 kHz, first alone and then over a voice.
    let s = hiss(21_000.0, 1500.0, 0.1, 0.1);
    let input = [s.clone(), added(&s, &scaled(&vowel(600.0, 0.1), 0.5))].concat();
    let top = |sound: &[f32], from: f64| Spectrum::of(between(sound, from, from + 0.06)).band_db(15_000.0, 24_000.0);
    for (latency, engine) in cases() {
        let output = render_at(RATE / 3.0, latency, &input, &format!("pitch=8 tract=0.77 engine={engine}"));
        for from in [0.02, 0.12] {
            let change = top(&output, from) - top(&input, from);
            // Glottal makes a voice's hiss anew, through a filter that is squeezed into the band.
            let most = if engine == "glottal" && from > 0.1 { 8.0 } else { 3.0 };
            assert!(change.abs() < most, "{latency:?}, {engine} from {from}: {change} dB");
        }
    }
}

#[test]
fn a_doubled_note_does_not_sink_in_mono() {
    let (input, settings) = (vowel_of(&CLOSE, 330.0, 5.0), settings("double=100"));
    for latency in STUDIO_AND_LIVE {
        let [left, right] = play_stereo(latency, &input, 256, |_| settings);
        for output in [play(&mut engine(latency), &input, 256, |_| settings), scaled(&added(&left, &right), 0.5)] {
            let (least, most) = extremes(&level_changes(&output, &input));
            assert!(least > -4.0 && most < 3.0, "{latency:?}: {least} to {most} dB");
        }
    }
}

#[test]
fn a_rough_voice_far_above_its_formants_is_as_loud_on_every_engine() {
    let text = "pitch=12 scale=major harmony-1=14 roughness=60";
    for latency in STUDIO_AND_LIVE {
        let usual = render_at(RATE, latency, &talk(), text);
        for engine in ENGINES[1..].iter().chain(&["glottal excitation=impulse", "glottal excitation=pulse"]) {
            let output = render_at(RATE, latency, &talk(), &format!("{text} engine={engine}"));
            let (least, most) = extremes(&level_changes(&output, &usual));
            assert!(least > -3.0 && most < 3.0, "{latency:?}, {engine}: {least} to {most} dB");
        }
    }
}
