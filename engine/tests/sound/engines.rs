use epiglot_engine::Latency;

use crate::measure::*;
use crate::voice::*;
use crate::*;

const ENGINES: [&str; 7] = [
    "engine=tipw",
    "engine=psola",
    "engine=hybrid",
    "engine=glottal",
    "engine=glottal excitation=pulse",
    "engine=glottal excitation=impulse",
    "engine=resonant",
];

fn steady(input: &[f32], text: &str) -> Spectrum {
    Spectrum::of(between(&live(input, text), 0.3, 0.8))
}

/// How far the first formant stands above its flanks, at 50 Hz steps: a narrow formant stands high.
fn sharpness_db(text: &str) -> f64 {
    let spectrum = steady(&vowel(100.0, 0.9), &format!("pitch=-12 {text}"));
    spectrum.band_db(680.0, 770.0) - 0.5 * (spectrum.band_db(530.0, 620.0) + spectrum.band_db(830.0, 920.0))
}

#[test]
fn every_engine_obeys_pitch_tract_and_duration() {
    let input = vowel(120.0, 0.7);
    for engine in ENGINES {
        for (semitones, tract, duration) in [(5.0, 0.8, 1.0), (-7.0, 1.3, 1.5)] {
            let output = render(&input, &format!("{engine} pitch={semitones} tract={tract} duration={duration}"));
            let (held, wanted) = (between(&output, 0.2, 0.6), shifted(120.0, semitones));
            let (spectrum, formant) = (Spectrum::of(held), FORMANTS[2].0 / tract);
            assert!(cents(pitch_at(&output, 0.4, wanted), wanted).abs() < 3.0, "{engine}");
            assert!(cents(spectrum.centroid(0.84 * formant, 1.16 * formant), formant).abs() < 80.0, "{engine}");
            assert!(spectrum.junk_db(wanted) < -35.0, "{engine}: {}", spectrum.junk_db(wanted));
            assert!(db(rms(held) / rms(between(&input, 0.2, 0.6))).abs() < 0.7, "{engine}");
        }
    }
}

#[test]
fn switching_engines_makes_no_click_and_no_gap() {
    let input = vowel(146.3, 1.7);
    // A modelled source is bright, so it is no fit for a measure of clicks that looks at the top of the spectrum.
    let names = ["tipw", "psola", "hybrid", "glottal", "resonant"];
    for pitch in [-7, 0, 7] {
        let settings_at =
            |time: f64| settings(&format!("pitch={pitch} engine={}", names[(time * 10.0) as usize * 2 % 5]));
        let output = play(&mut engine(Latency::Studio), &input, 256, settings_at);
        assert!(click_db(between(&output, 0.15, 1.6)) < -55.0, "{pitch}: {}", click_db(between(&output, 0.15, 1.6)));
        assert!(between(&output, 0.15, 1.59).chunks(1440).all(|part| db(rms(part) / rms(&input)).abs() < 3.0));
    }
}

#[test]
fn breath_sets_the_harmonics_to_noise_ratio() {
    let input = added(&vowel(150.0, 0.9), &noise(0.002, 0.9));
    let breathed = |breath: i32| steady(&input, &format!("engine=hybrid pitch=2 breath={breath}"));
    // The vowel has no harmonics above 6 kHz, and they are faded out well below 10 kHz.
    let ratio_db = |spectrum: &Spectrum| spectrum.band_db(50.0, 1500.0) - spectrum.band_db(10_000.0, 20_000.0);
    let own = ratio_db(&Spectrum::of(between(&input, 0.3, 0.8)));
    for breath in [-12, 0, 6, 18] {
        let change = own - ratio_db(&breathed(breath));
        assert!((change - f64::from(breath)).abs() < 1.5, "{breath}: {change}");
    }
    assert!(ratio_db(&breathed(-42)) > own + 30.0);
    let between_harmonics = [-42, 0, 18].map(|breath| breathed(breath).junk_db(shifted(150.0, 2.0)));
    assert!(between_harmonics.is_sorted() && between_harmonics[2] > between_harmonics[1] + 12.0);
}

#[test]
fn tension_tilts_the_spectrum_from_soft_to_pressed() {
    let input = vowel(120.0, 0.9);
    let tilt = |spectrum: Spectrum| spectrum.band_db(2000.0, 4000.0) - spectrum.band_db(50.0, 400.0);
    let [soft, modal, pressed] = [-100, 0, 100]
        .map(|tension| tilt(steady(&input, &format!("engine=glottal excitation=pulse tension={tension}"))));
    assert!(soft < modal - 8.0 && pressed > modal + 6.0, "{soft}, {modal}, {pressed}");
    assert!((modal - tilt(steady(&input, ""))).abs() < 3.0);
}

#[test]
fn noise_excitation_whispers_the_same_vowel() {
    let input = vowel(120.0, 0.9);
    let output = live(&input, "engine=glottal excitation=noise");
    assert!(likeness(between(&output, 0.2, 0.8), 400) < 0.3);
    assert!(cents(Spectrum::of(between(&output, 0.2, 0.8)).centroid(2050.0, 2830.0), 2440.0).abs() < 60.0);
    assert!(db(rms(between(&output, 0.2, 0.8)) / rms(&input)).abs() < 2.0);
}

#[test]
fn damping_widens_the_formants() {
    // The fourth harmonic is on the first formant, and the third and fifth are on its flanks.
    let input = vowel(182.5, 0.9);
    let height = |damping: f32| {
        let spectrum = steady(&input, &format!("engine=glottal excitation=impulse damping={damping}"));
        spectrum.band_db(700.0, 760.0) - 0.5 * (spectrum.band_db(520.0, 580.0) + spectrum.band_db(880.0, 940.0))
    };
    let [free, some, most] = [1.0, 0.95, 0.8].map(height);
    assert!(some < free - 1.0 && most < some - 1.0, "{free}, {some}, {most}");
}

#[test]
fn ring_narrows_the_formants_and_they_ring_on_longer_than_under_a_window() {
    let [short, plain, long] = [0.3, 1.0, 3.0].map(|ring| sharpness_db(&format!("engine=resonant ring={ring}")));
    assert!(short < plain - 3.0 && long > plain + 1.5, "{short}, {plain}, {long}");
    assert!(plain > sharpness_db("engine=psola") + 0.5, "{plain} against {}", sharpness_db("engine=psola"));
}
