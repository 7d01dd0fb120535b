use crate::measure::*;
use crate::voice::*;
use crate::*;

fn formant_cents(sound: &[f32], wanted: f64) -> f64 {
    cents(Spectrum::of(between(sound, 0.2, 0.5)).centroid(0.84 * wanted, 1.16 * wanted), wanted)
}

#[test]
fn pitch_leaves_the_formants_and_tract_moves_them_by_its_inverse() {
    let input = vowel(101.3, 0.6);
    for (semitones, tract) in [(-12.0, 1.0), (5.0, 1.0), (0.0, 0.5), (0.0, 0.85), (0.0, 1.4), (-7.0, 2.0)] {
        let output = render(&input, &format!("pitch={semitones} tract={tract}"));
        for (centre, _) in [FORMANTS[0], FORMANTS[2]] {
            let error = formant_cents(&output, centre / tract);
            assert!(error.abs() < 70.0, "{semitones} st, tract {tract}: {centre} Hz is {error} cents off");
        }
        let wanted = shifted(101.3, semitones);
        assert!(cents(pitch_at(&output, 0.3, wanted), wanted).abs() < 3.0);
    }
}

#[test]
fn an_octave_up_keeps_each_remaining_harmonic_at_its_level() {
    let input = vowel(150.0, 0.8);
    let [before, after] = [&input, &render(&input, "pitch=12")].map(|sound| Spectrum::of(between(sound, 0.4, 0.7)));
    let change = |hertz: f64| after.band_db(hertz - 30.0, hertz + 30.0) - before.band_db(hertz - 30.0, hertz + 30.0);
    for hertz in (2..12).map(|number| 300.0 * f64::from(number)) {
        assert!((change(hertz) - change(300.0)).abs() < 1.5, "{hertz} Hz: {} dB", change(hertz) - change(300.0));
    }
}

#[test]
fn hiss_follows_tract_and_ignores_pitch() {
    let input = hiss(6000.0, 900.0, 0.05, 0.6);
    assert!(difference_db(&render(&input, "pitch=7"), &input) < -100.0);
    for tract in [0.75, 1.5] {
        let output = render(&input, &format!("tract={tract}"));
        assert!(formant_cents(&output, 6000.0 / tract).abs() < 50.0);
        assert!(db(rms(&output) / rms(&input)).abs() < 1.0);
    }
}

#[test]
fn a_short_tract_does_not_alias() {
    let whistle: Vec<f32> = (0..samples(0.6)).map(|at| 0.01 * (at as f64 * 2.4).sin() as f32).collect();
    // 18.3 kHz would double to 36.7 kHz, and fold down to 11.3 kHz.
    let output = render(&added(&vowel(150.0, 0.6), &whistle), "tract=0.5");
    let alone = render(&vowel(150.0, 0.6), "tract=0.5");
    let added_db = [&output, &alone].map(|sound| Spectrum::of(between(sound, 0.2, 0.5)).band_db(11_000.0, 11_700.0));
    assert!(added_db[0] < added_db[1].max(-100.0) + 1.0, "{added_db:?}");
}

#[test]
fn a_long_tract_keeps_the_air() {
    for input in [noise(0.05, 0.6), added(&vowel(150.0, 0.6), &noise(0.003, 0.6))] {
        let air = |sound: &[f32]| Spectrum::of(between(sound, 0.2, 0.5)).band_db(14_000.0, 20_000.0);
        let change = air(&render(&input, "tract=2")) - air(&input);
        assert!(change.abs() < 4.0, "{change} dB");
    }
}
