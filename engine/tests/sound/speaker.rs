//! The speaker's model: what it measures, when it moves, and where Target Tract and Target Tone land.

use std::f64::consts::{PI, TAU};

use epiglot_engine::Reading;
use epiglot_engine::internal::{SpeakerMeter, Voice};

use crate::measure::*;
use crate::voice::*;
use crate::*;

const WOMAN: &str = "target=210 target-tract=14.5 target-tone=100";
/// Five vowels of a man, each with its first four formants.
const VOWELS: [[f64; 4]; 5] = [
    [730.0, 1090.0, 2440.0, 3400.0],
    [390.0, 1990.0, 2550.0, 3500.0],
    [570.0, 840.0, 2410.0, 3350.0],
    [530.0, 1840.0, 2480.0, 3450.0],
    [440.0, 1020.0, 2240.0, 3300.0],
];

/// Ten syllables about `hertz` and a pause, 3 s in all. The tract is `size` times a man's.
fn sentence(hertz: f64, size: f64) -> Vec<f32> {
    let syllables = [1.0, -1.0, 2.0, 0.0, -2.0, 1.0, 0.0, -1.0, 1.5, -1.5].into_iter().zip(VOWELS.into_iter().cycle());
    let sounds = syllables.flat_map(|(step, vowel)| {
        let formants = [0, 1, 2, 3].map(|at| (vowel[at] / size, FORMANTS[at].1 / size));
        [syllable(&vowel_of(&formants, shifted(hertz, step), 0.18)), silence(0.07)].concat()
    });
    sounds.chain(silence(0.5)).collect()
}

/// The project's demo voice, and its sample rate.
fn recording() -> (Vec<f32>, f64) {
    let mut reader = hound::WavReader::open(concat!(env!("CARGO_MANIFEST_DIR"), "/../assets/voice.wav")).unwrap();
    (
        reader.samples::<i16>().map(|sample| f32::from(sample.unwrap()) / 32768.0).collect(),
        reader.spec().sample_rate.into(),
    )
}

fn voices(sound: &[f32], rate: f64) -> Vec<Voice> {
    let mut meter = SpeakerMeter::new(Setup::new(rate, 1, Latency::Live).unwrap());
    meter.process(sound);
    meter.voices()
}

fn tract_cm(sound: &[f32], rate: f64) -> f64 {
    voices(sound, rate)[0].tract_cm.into()
}

fn percent(value: f64, wanted: f64) -> f64 {
    100.0 * (value / wanted - 1.0).abs()
}

/// The sound between 300 and 3400 Hz.
fn over_a_telephone(sound: &[f32], rate: f64) -> Vec<f32> {
    let reach = (0.004 * rate) as i32;
    let tap = |at: f64| {
        let low_pass = |hertz: f64| (TAU * hertz / rate * at).sin() / (PI * at);
        ((low_pass(3400.0) - low_pass(300.0)) * (0.5 + 0.5 * (PI * at / f64::from(reach)).cos())) as f32
    };
    let kernel = Vec::from_iter((-reach..reach).map(|at| tap(f64::from(at) + 0.5)));
    sound.windows(kernel.len()).map(|part| part.iter().zip(&kernel).map(|(one, other)| one * other).sum()).collect()
}

/// A reading for each millisecond.
fn readings(latency: Latency, input: &[f32], text: &str) -> Vec<Reading> {
    let (mut engine, settings) = (engine(latency), settings(text));
    let read = |tick: &mut [f32]| {
        engine.process(&mut [tick], &settings);
        engine.reading().unwrap()
    };
    input.to_vec().chunks_exact_mut(samples(0.001)).map(read).collect()
}

/// The semitones from the input's pitch to the output's, at the first voice from this time on.
fn transposition(readings: &[Reading], seconds: f64) -> f64 {
    let pair = |reading: &Reading| reading.output_hertz[0].zip(reading.input_hertz);
    let (output, input) = readings[(1000.0 * seconds) as usize..].iter().find_map(pair).unwrap();
    cents(output.into(), input.into()) / 100.0
}

#[test]
fn the_measured_tract_follows_a_recording_that_is_played_faster_or_slower() {
    let (sound, rate) = recording();
    for speed in [0.85, 0.93, 1.07, 1.15] {
        let error = percent(tract_cm(&sound, rate * speed) * speed, tract_cm(&sound, rate));
        assert!(error < 3.0, "{error} % at {speed}");
    }
}

#[test]
fn a_telephone_noise_or_another_pitch_hardly_moves_the_measured_tract() {
    let (sound, rate) = recording();
    let noisy = added(&sound, &noise(0.178 * rms(&sound), sound.len() as f64 / RATE));
    let lowered = render_at(rate, Latency::Offline, &sound, "pitch=-5");
    for (name, changed) in [("telephone", over_a_telephone(&sound, rate)), ("noise", noisy), ("pitch", lowered)] {
        let error = percent(tract_cm(&changed, rate), tract_cm(&sound, rate));
        assert!(error < 4.0, "{name}: {error} %");
    }
}

#[test]
fn target_tract_lands_a_large_and_a_small_speaker_on_every_engine() {
    for (method, (hertz, size)) in METHODS.into_iter().zip([(100.0, 1.05), (190.0, 0.85)].into_iter().cycle()) {
        let output = live(&sentence(hertz, size).repeat(2), &format!("engine={method} target=140 target-tract=16"));
        let error = percent(tract_cm(&output[samples(3.0)..], RATE), 16.0);
        assert!(error < 4.0, "{method}: {error} %");
    }
}

#[test]
fn tract_comes_on_top_of_target_tract() {
    let input = vowel(100.0, 0.5);
    assert_eq!(live(&input, "target-tract=12 usual-tract=16 tract=1.125"), live(&input, "tract=0.84375"));
}

#[test]
fn the_new_controls_change_nothing_without_a_target() {
    let input = sentence(120.0, 1.0);
    assert_eq!(live(&input, "pitch=3 target-tract=7 usual-tract=12 usual-tone-3=9"), live(&input, "pitch=3"));
}

#[test]
fn target_tone_brings_a_dull_and_a_bright_voice_together_at_their_own_loudness() {
    let (sound, rate) = recording();
    let takes = ["effort=-50", "effort=50"].map(|text| render_at(rate, Latency::Offline, &sound, text));
    let apart_db = |text: &str| {
        let [dull, bright] = takes.each_ref().map(|take| {
            let output = render_at(rate, Latency::Offline, take, text);
            assert!(db(rms(&output) / rms(take)).abs() < 1.5, "{text}");
            let tone = voices(&output, rate)[0].tone;
            tone[5] + tone[6] - tone[1] - tone[2]
        });
        0.5 * (bright - dull)
    };
    let [none, half, full] = ["pitch=0.01", "target-tone=50", "target-tone=100"].map(apart_db);
    assert!(none > 7.0 && (0.35..0.75).contains(&(half / none)) && full.abs() < 0.35 * none, "{none}, {half}, {full}");
}

#[test]
fn target_tone_leaves_an_empty_band_empty_and_a_consonant_alone() {
    let input = [over_a_telephone(&sentence(120.0, 1.0), RATE), hiss(6000.0, 2000.0, 0.02, 0.4)].concat();
    let [plain, toned] =
        ["pitch=0.01", "pitch=0.01 target-tone=100"].map(|text| render_at(RATE, Latency::Offline, &input, text));
    let top_db = |sound: &[f32]| Spectrum::of(between(sound, 0.5, 2.4)).band_db(4200.0, 7000.0);
    assert!(top_db(&toned) < top_db(&plain) + 4.0, "{} dB for {}", top_db(&toned), top_db(&plain));
    assert!(difference_db(between(&toned, 3.1, 3.3), between(&plain, 3.1, 3.3)) < -60.0);
}

#[test]
fn a_learnt_speaker_gets_the_same_voice_whoever_spoke_before() {
    let text = format!("{WOMAN} usual-pitch=120 usual-tract=17 usual-tone-6=-5");
    let [first, second] = [sentence(120.0, 1.0), sentence(260.0, 0.75)].map(|before| {
        let output = live(&[before, sentence(120.0, 1.0)].concat(), &text);
        let spectrum = Spectrum::of(between(&output, 3.08, 3.18));
        [(100.0, 500.0), (500.0, 1500.0), (1500.0, 5000.0)].map(|(low, high)| spectrum.band_db(low, high))
    });
    assert!(first.iter().zip(second).all(|(one, other)| (one - other).abs() < 0.3), "{first:?}, {second:?}");
}

#[test]
fn a_lively_phrase_is_the_same_speaker_and_another_tract_is_another() {
    for latency in STUDIO_AND_LIVE {
        let moved = |size: f64| {
            let input = [sentence(115.0, 1.0).repeat(3), sentence(180.0, size)].concat();
            let readings = readings(latency, &input, WOMAN);
            transposition(&readings, 10.6) - transposition(&readings, 8.1)
        };
        let (lively, other) = (moved(1.0), moved(0.82));
        assert!(lively.abs() < 1.0 && (other + 7.8).abs() < 1.5, "{latency:?}: {lively} and {other} st");
    }
}

#[test]
fn a_speaker_who_comes_back_is_known_again() {
    let (man, woman) = (sentence(110.0, 1.0), sentence(220.0, 0.82));
    let found = voices(&[&man[..], &woman, &man, &woman].concat(), RATE);
    assert!(found.len() == 2 && found.iter().all(|voice| voice.seconds > 2.5), "{found:?}");
}

#[test]
fn a_sung_leap_between_two_phrases_is_kept_by_target_and_by_intonation() {
    let phrase = |low: f64| {
        [syllable(&contour(2.5, |time| shifted(low, [0.0, 2.0, 4.0, 2.0, 0.0][(2.0 * time) as usize]))), silence(0.5)]
            .concat()
    };
    for (leap, latency) in [(7.0, Latency::Studio), (12.0, Latency::Live), (-7.0, Latency::Instant)] {
        let input = [phrase(165.0), phrase(shifted(165.0, leap))].concat();
        for (text, widened) in [(WOMAN, 0.0), ("intonation=150", 0.5 * leap)] {
            let readings = readings(latency, &input, text);
            let error = transposition(&readings, 5.3) - transposition(&readings, 2.3) - widened;
            assert!(error.abs() < 0.3, "{text} at {latency:?}: {error} st of {leap}");
        }
    }
}

#[test]
fn intonation_takes_a_new_centre_for_a_second_speaker() {
    let readings =
        readings(Latency::Live, &[sentence(110.0, 1.0).repeat(2), sentence(220.0, 0.82)].concat(), "intonation=0");
    let monotone = readings[7550..].iter().find_map(|reading| reading.output_hertz[0]).unwrap();
    assert!(cents(monotone.into(), 220.0).abs() < 150.0, "{monotone} Hz");
}

#[test]
fn the_speaker_never_moves_audibly_within_a_vowel() {
    let long_vowel = [syllable(&contour(1.5, |time| 240.0 - 30.0 * time)), silence(0.1)].concat();
    let input = [sentence(100.0, 1.05), long_vowel, sentence(220.0, 0.8)].concat();
    let readings = readings(Latency::Live, &input, WOMAN);
    let is_vowel = |at: usize| {
        let loudest = readings[at - 100..at + 100].iter().map(|reading| reading.input_level).fold(0.0, f32::max);
        readings[at].input_hertz.is_some() && readings[at].input_level > 0.6 * loudest
    };
    let speaker = |reading: &Reading| [reading.usual_hertz.unwrap(), reading.usual_tract_cm.unwrap()].map(f64::from);
    for at in (250..readings.len() - 111).filter(|at| (at - 10..=at + 10).all(is_vowel)) {
        let (before, after) = (&readings[at], &readings[at + 1]);
        let steps = [0, 1].map(|at| cents(speaker(after)[at], speaker(before)[at]).abs());
        assert!(steps.iter().all(|cents| *cents < 0.03), "{steps:?} cents in millisecond {at}");
    }
    assert!(speaker(&readings[6500])[0] > 190.0, "the second speaker was never followed");
}

#[test]
fn a_file_changes_speaker_in_the_pause_before_their_first_syllable() {
    let input = [sentence(110.0, 1.0), sentence(220.0, 0.82), sentence(110.0, 1.0)].concat();
    let output = render_at(RATE, Latency::Offline, &input, "target=160");
    for (start, step) in [0.0, 3.0, 6.0].into_iter().flat_map(|start| [(start, 1.0), (start + 2.25, -1.5)]) {
        let error = cents(pitch_at(&output, start + 0.09, shifted(160.0, step)), shifted(160.0, step));
        assert!(error.abs() < 60.0, "{error} cents at {start} s");
    }
}

#[test]
fn a_speaker_of_nearly_the_same_size_is_followed_if_they_lie_far_off_or_stay() {
    for (semitones, size, seconds) in [(11.0, 1.0, 13.6), (5.5, 0.94, 19.6)] {
        let input = [sentence(100.0, 1.0).repeat(3), sentence(shifted(100.0, semitones), size).repeat(4)].concat();
        let readings = readings(Latency::Live, &input, WOMAN);
        let left = transposition(&readings, seconds) - transposition(&readings, 8.1) + semitones;
        assert!(left.abs() < 1.5, "{left} of {semitones} st are left at {seconds} s");
    }
}

#[test]
fn a_new_speaker_is_not_pooled_with_an_earlier_one_of_the_same_kind() {
    let input = [sentence(97.0, 1.0).repeat(2), sentence(230.0, 0.82), sentence(122.0, 1.0).repeat(2)].concat();
    let usual = readings(Latency::Live, &input, WOMAN)[12_500].usual_hertz.unwrap();
    assert!(cents(usual.into(), 122.0).abs() < 80.0, "{usual} Hz");
}
