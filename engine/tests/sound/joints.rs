//! Where a voice starts, ends and changes, at every latency.

use std::f64::consts::TAU;

use crate::measure::*;
use crate::voice::*;
use crate::*;

fn entering(sound: &[f32]) -> Vec<f32> {
    let input = [silence(0.3), sound.to_vec(), silence(0.1)].concat();
    added(&input, &noise(1e-4, input.len() as f64 / RATE))
}

#[test]
fn the_first_40_ms_of_a_syllable_are_at_the_new_pitch() {
    for latency in LATENCIES {
        for (hertz, semitones) in [(120.0, 7.0), (160.0, 4.0), (220.0, -5.0), (330.0, -7.0)] {
            let input = entering(&syllable(&vowel(hertz, 0.2)));
            let output = render_at(RATE, latency, &input, &format!("pitch={semitones}"));
            let (start, wanted) = (between(&output, 0.3, 0.34), shifted(hertz, semitones));
            let [new, old] = [wanted, hertz].map(|hertz| likeness(start, samples(hertz.recip())));
            assert!(new > 0.7 && new > old + 0.2, "{latency:?}, {hertz} Hz: {new} like the new, {old} like the old");
        }
    }
}

#[test]
fn the_first_40_ms_of_a_syllable_have_the_new_tract() {
    let input = entering(&syllable(&vowel_of(&[(900.0, 150.0)], 120.0, 0.2)));
    let formant = |sound: &[f32], from: f64| Spectrum::of(between(sound, from, from + 0.04)).centroid(500.0, 1600.0);
    for latency in LATENCIES {
        let output = render_at(RATE, latency, &input, "pitch=5 tract=0.8");
        let (old, first, settled) = (formant(&input, 0.3), formant(&output, 0.3), formant(&output, 0.4));
        assert!(
            settled > 1.15 * old && (first / settled - 1.0).abs() < 0.04,
            "{latency:?}: {first}, then {settled} Hz"
        );
    }
}

#[test]
fn no_pulse_sounds_before_the_voice_does() {
    for latency in LATENCIES {
        for hertz in [90.0, 120.0, 200.0] {
            let output = render_at(RATE, latency, &entering(&syllable(&vowel(hertz, 0.2))), "pitch=7");
            let early = db(peak(between(&output, 0.25, 0.297)) / peak(&output));
            assert!(early < -35.0, "{latency:?}, {hertz} Hz: {early} dB");
        }
    }
}

#[test]
fn a_low_voices_glide_is_not_late() {
    let melody = |time: f64| shifted(95.0, 3.0 * (TAU * 2.0 * time).sin());
    let input = contour(1.4, melody);
    for (latency, most_ms) in LATENCIES.into_iter().zip([1.0, 1.0, 3.0, 6.0]) {
        let output = render_at(RATE, latency, &input, "pitch=5");
        // At these times it moves fastest, by 3.8 cents a millisecond, down and up in turn.
        let lateness = [(0.25, 1.0), (0.5, -1.0), (0.75, 1.0), (1.0, -1.0)].map(|(time, sign)| {
            let wanted = shifted(pitch_at(&input, time, melody(time)), 5.0);
            sign * cents(pitch_at(&output, time, wanted), wanted) / 3.8
        });
        let mean = lateness.iter().sum::<f64>() / 4.0;
        assert!(mean.abs() < most_ms, "{latency:?}: {mean} ms late");
    }
}

#[test]
fn a_voice_that_swells_starts_and_stops_does_not_thump() {
    let nasal = vowel_of(&[(280.0, 120.0)], 240.0, 0.4);
    let swell = |(index, sample): (usize, &f32)| sample * (0.6 + 0.4 * (TAU * 22.0 * index as f64 / RATE).sin()) as f32;
    let input = entering(&syllable(&nasal.iter().enumerate().map(swell).collect::<Vec<_>>()));
    for (latency, onset_db) in LATENCIES.into_iter().zip([-30.0, -30.0, -30.0, -20.0]) {
        let output = render_at(RATE, latency, &input, "pitch=7");
        for (middle, most_db) in [(0.31, onset_db), (0.5, -45.0), (0.69, -30.0)] {
            let spectrum = Spectrum::of(between(&output, middle - 0.05, middle + 0.05));
            let thump = spectrum.band_db(10.0, 120.0) - spectrum.band_db(120.0, 8000.0);
            assert!(thump < most_db, "{latency:?} at {middle} s: {thump} dB");
        }
    }
}

#[test]
fn a_shout_whose_second_harmonic_stands_out_keeps_its_octave() {
    let input = entering(&syllable(&added(&vowel_of(&[(700.0, 40.0)], 350.0, 0.5), &noise(0.01, 0.5))));
    for latency in LATENCIES {
        let frames = analyze(&input, latency).pitch.into_iter().filter(|frame| (0.33..0.77).contains(&frame.seconds));
        let errors = frames.filter(|frame| frame.hertz.is_none_or(|found| cents(found.into(), 350.0).abs() > 50.0));
        assert_eq!(errors.count(), 0, "{latency:?}");
    }
}
