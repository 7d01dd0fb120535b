//! Voices as they reach a real microphone.

use crate::measure::*;
use crate::voice::*;
use crate::*;

/// The share of the frames within `seconds` whose pitch is `wanted`, at the worst latency.
fn share(input: &[f32], seconds: std::ops::Range<f64>, wanted: impl Fn(f64, Option<f32>) -> bool) -> f64 {
    let at = |latency| {
        let mut frames = analyze(input, latency).pitch;
        frames.retain(|frame| seconds.contains(&frame.seconds));
        frames.iter().filter(|frame| wanted(frame.seconds, frame.hertz)).count() as f64 / frames.len() as f64
    };
    LATENCIES.map(at).into_iter().fold(1.0, f64::min)
}

fn near(found: Option<f32>, wanted: f64) -> bool {
    found.is_some_and(|found| cents(found.into(), wanted).abs() < 50.0)
}

#[test]
fn a_voice_is_held_through_an_echo_and_a_fan() {
    let melody = |time: f64| shifted(150.0, 2.0 * (4.0 * time).sin());
    let voice = [silence(0.5), contour(1.5, melody)].concat();
    let fan = hiss(300.0, 2000.0, 0.4 * rms(&voice), 2.0);
    for (name, input) in [("echo", in_a_room(&voice, 0.5, 6.0)), ("fan", added(&voice, &fan))] {
        let held = share(&input, 0.56..1.95, |time, found| near(found, melody(time - 0.5)));
        assert!(held > 0.95, "{name}: {held}");
    }
}

#[test]
fn a_soprano_who_enters_over_soft_chords_is_found_at_once() {
    let voice = [silence(0.25), syllable(&contour(1.0, |time| shifted(800.0, 0.3 * (35.0 * time).sin())))].concat();
    let input = added(&voice, &tones(&[110.0, 220.0, 261.6, 329.6], 6, 0.18 * rms(&voice), 1.25));
    let found = share(&input, 0.29..1.22, |_, found| near(found, 800.0));
    assert!(found > 0.98, "{found}");
}

#[test]
fn a_second_speaker_is_found_as_soon_as_the_first() {
    for (first, second) in [(95.0, 340.0), (340.0, 85.0), (210.0, 105.0)] {
        let input = [syllable(&vowel(first, 1.5)), silence(0.1), syllable(&vowel(second, 0.4))].concat();
        let found = share(&input, 1.64..1.97, |_, found| near(found, second));
        assert!(found > 0.98, "{second} Hz after {first} Hz: {found}");
    }
}

#[test]
fn hum_and_rumble_in_a_pause_are_no_voice() {
    let voice = [silence(0.3), phrase(3), silence(1.0), phrase(1)].concat();
    let (seconds, faint) = (voice.len() as f64 / RATE, 0.03 * rms(&phrase(1)));
    let backgrounds =
        [tones(&[50.0], 3, faint, seconds), tones(&[60.0], 1, faint, seconds), hiss(60.0, 15.0, faint, seconds)];
    for (index, background) in backgrounds.iter().enumerate() {
        let unvoiced = share(&added(&voice, background), 1.15..2.1, |_, found| found.is_none());
        assert!(unvoiced > 0.99, "background {index}: {unvoiced}");
    }
}

#[test]
fn a_rooms_tail_follows_the_voice_to_its_new_pitch() {
    let input = in_a_room(&[silence(0.2), syllable(&vowel(200.0, 0.5)), silence(0.4)].concat(), 0.8, 6.0);
    for latency in LATENCIES {
        let output = render_at(RATE, latency, &input, "pitch=5");
        let tail = Spectrum::of(between(&output, 0.72, 0.87));
        let power_about = |hertz: f64| tail.band_db(2.0 * hertz - 20.0, 2.0 * hertz + 20.0);
        assert!(power_about(shifted(200.0, 5.0)) > power_about(200.0) + 15.0, "{latency:?}");
    }
}

#[test]
fn fry_and_a_whistle_note_are_shifted() {
    let count_pulses = |sound: &[f32]| {
        let (loudest, span) = (peak(sound), samples(0.008));
        let is_top = |part: &&[f32]| part[span].abs() > 0.3 * loudest && part[span].abs() == peak(part);
        sound.windows(2 * span).filter(is_top).count() as f64
    };
    for latency in LATENCIES {
        let fry = render_at(RATE, latency, &creak(45.0, 0.04, 1.3), "pitch=7");
        let rate = count_pulses(between(&fry, 0.2, 1.2));
        assert!(cents(rate, shifted(45.0, 7.0)).abs() < 100.0, "{latency:?}: {rate} pulses a second");
        let whistle = render_at(RATE, latency, &syllable(&tones(&[2093.0], 2, 0.2, 0.5)), "pitch=-5");
        let junk = Spectrum::of(between(&whistle, 0.1, 0.4)).junk_db(shifted(2093.0, -5.0));
        assert!(junk < -30.0, "{latency:?}: {junk} dB");
    }
}

#[test]
fn a_whisper_takes_no_pitch() {
    let unvoiced = share(&[silence(0.2), syllable(&whisper(1.5))].concat(), 0.2..1.7, |_, found| found.is_none());
    assert!(unvoiced > 0.98, "{unvoiced}");
}

#[test]
fn rumble_does_not_swallow_the_start_of_a_high_note() {
    for start in [0.31, 0.47, 0.63, 0.82] {
        let voice = [silence(start), syllable(&vowel(700.0, 0.2))].concat();
        let input = added(&voice, &hiss(48.0, 8.0, 0.002, start + 0.2));
        for latency in LATENCIES {
            let output = render_at(RATE, latency, &input, "pitch=1");
            let [own, wanted] = [&output, &input].map(|sound| rms(between(sound, start + 0.005, start + 0.02)));
            assert!(db(own / wanted) > -6.0, "{latency:?} at {start} s: {} dB", db(own / wanted));
        }
    }
}
