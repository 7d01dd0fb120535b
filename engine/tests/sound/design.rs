//! Single formants, the voice's quality, and Target.

use crate::measure::*;
use crate::voice::*;
use crate::*;

const VOWELS: [[f64; 4]; 2] = [[650.0, 1250.0, 2500.0, 3700.0], [400.0, 1900.0, 2800.0, 3900.0]];
const ALL: &str = "target=210 target-tract=15 target-tone=100 formant-1=2 formant-2=-2 formant-3=2 effort=50 \
                   breathiness=30 roughness=40 creak=40";

fn vowel_at(centres: [f64; 4], hertz: f64) -> Vec<f32> {
    vowel_of(&[0, 1, 2, 3].map(|at| (centres[at], FORMANTS[at].1)), hertz, 0.6)
}

/// The middle of the strongest harmonics about `near`. The source's slope makes it read a low formant low.
fn formant_near(sound: &[f32], fundamental: f64, near: f64) -> f64 {
    let spectrum = Spectrum::of(between(sound, 0.2, 0.5));
    let weight = |hertz: f64| 10_f64.powf(spectrum.band_db(hertz - 30.0, hertz + 30.0) / 5.0);
    let harmonics =
        (1..80).map(|number| f64::from(number) * fundamental).filter(|at| (at - near).abs() < 100.0 + 0.1 * near);
    harmonics.clone().map(|hertz| hertz * weight(hertz)).sum::<f64>() / harmonics.map(weight).sum::<f64>()
}

fn tilt_db(sound: &[f32]) -> f64 {
    let spectrum = Spectrum::of(between(sound, 0.2, 0.8));
    spectrum.band_db(2000.0, 5000.0) - spectrum.band_db(0.0, 1000.0)
}

fn level_db(sound: &[f32], against: &[f32]) -> f64 {
    db(rms(&sound[samples(0.1)..]) / rms(&against[samples(0.1)..]))
}

#[test]
fn one_formant_moves_and_the_others_the_pitch_and_the_level_stay() {
    for (centres, latency) in VOWELS.into_iter().zip(STUDIO_AND_LIVE) {
        let input = vowel_at(centres, 91.0);
        for (moved, semitones) in (0..3).flat_map(|number| [(number, 3.0), (number, -3.0)]) {
            let text = format!("formant-{}={semitones}", moved + 1);
            let output = render_at(RATE, latency, &input, &text);
            let mut wanted = centres;
            wanted[moved] = shifted(centres[moved], semitones);
            for centre in &wanted[..3] {
                let [found, right] = [&output, &vowel_at(wanted, 91.0)].map(|sound| formant_near(sound, 91.0, *centre));
                assert!(cents(found, right).abs() < 80.0, "{text} on {centres:?}: {found} Hz for {right}");
            }
            assert_in_tune(between(&output, 0.2, 0.5), 91.0, &text);
            assert!(level_db(&output, &input).abs() < 0.5, "{text}");
        }
    }
}

#[test]
fn a_formant_moves_on_top_of_tract_and_pitch_on_every_engine() {
    let input = vowel_at(VOWELS[0], 91.0);
    for method in METHODS {
        let output = render(&input, &format!("engine={method} pitch=2 tract=0.9 formant-2=3"));
        let wanted = shifted(VOWELS[0][1], 3.0) / 0.9;
        let error = cents(formant_near(&output, shifted(91.0, 2.0), wanted), wanted);
        assert!(error.abs() < 80.0, "{method}: {error} cents");
    }
}

#[test]
fn link_moves_the_formants_with_pitch() {
    let input = vowel_at(VOWELS[0], 91.0);
    let wanted = shifted(VOWELS[0][1], 4.0) / 1.1;
    let error = cents(formant_near(&render(&input, "pitch=4 tract=1.1 link=on"), shifted(91.0, 4.0), wanted), wanted);
    assert!(error.abs() < 80.0, "{error} cents");
}

#[test]
fn the_analyzer_finds_formants_only_in_the_voice() {
    let setup = Setup::new(RATE, 1, Latency::Offline).unwrap();
    let (mut analyzer, mut findings) = (Analyzer::new(setup).with_formants(), Findings::default());
    analyzer.process(&[vowel_at(VOWELS[1], 110.0), silence(0.3)].concat(), &mut findings);
    analyzer.finish(&mut findings);
    let at = |seconds: f64| findings.formants.iter().find(|frame| frame.seconds > seconds).unwrap().hertz;
    for (found, wanted) in at(0.3).unwrap().into_iter().zip(VOWELS[1]) {
        assert!(cents(found.into(), wanted).abs() < 80.0, "{found} Hz for {wanted}");
    }
    assert_eq!(at(0.8), None);
}

#[test]
fn each_quality_moves_its_measure_steadily_at_the_same_level_on_every_engine() {
    let input = vowel(150.0, 1.0);
    let noise = |sound: &[f32]| -likeness(between(sound, 0.2, 0.9), samples(1.0 / 150.0));
    type Measure<'a> = &'a dyn Fn(&[f32]) -> f64;
    let controls: [(&str, [i32; 4], Measure); 4] = [
        ("effort", [-100, -30, 30, 100], &tilt_db),
        ("breathiness", [0, 15, 50, 100], &noise),
        ("roughness", [0, 10, 40, 100], &noise),
        ("creak", [0, 35, 60, 100], &noise),
    ];
    for method in METHODS {
        let plain = render(&input, &format!("engine={method} pitch=0.001"));
        for (id, steps, measure) in controls {
            let outputs = steps.map(|step| render(&input, &format!("engine={method} {id}={step}")));
            let found = outputs.each_ref().map(|output| measure(output));
            assert!(found.is_sorted_by(|one, next| one < next), "{id} on {method}: {found:?}");
            for level in outputs.map(|output| level_db(&output, &plain)) {
                assert!(level.abs() < 1.5, "{id} on {method}: {level} dB");
            }
        }
    }
}

#[test]
fn a_whisper_has_the_formants_and_no_pitch_and_a_growl_has_half_the_pitch() {
    let (input, period) = (vowel(150.0, 1.0), samples(1.0 / 150.0));
    let whisper = render(&input, "breathiness=100");
    let peak_db = |sound: &[f32]| {
        let spectrum = Spectrum::of(between(sound, 0.1, 0.9));
        spectrum.band_db(2320.0, 2620.0) - spectrum.band_db(1720.0, 2020.0)
    };
    assert!(likeness(between(&whisper, 0.1, 0.9), period) < 0.3);
    assert!((peak_db(&whisper) - peak_db(&input)).abs() < 3.0);
    let growl = Spectrum::of(between(&render(&input, "roughness=100"), 0.1, 0.9));
    assert!(growl.band_db(215.0, 235.0) > growl.band_db(185.0, 205.0) + 6.0);
}

#[test]
fn creak_comes_at_the_end_of_a_phrase_first() {
    let output = render_at(RATE, Latency::Offline, &[vowel(150.0, 3.0), silence(0.5)].concat(), "creak=40");
    let fry_share = |from: f64, to: f64| {
        let parts = between(&output, from, to).chunks_exact(samples(0.04));
        parts.clone().filter(|part| likeness(part, samples(1.0 / 150.0)) < 0.8).count() as f64 / parts.len() as f64
    };
    let (early, late) = (fry_share(0.1, 1.5), fry_share(2.75, 2.96));
    assert!(early < 0.35 && late > 0.75, "{early} and {late}");
}

/// Two seconds that swing by three semitones about `hertz`, and a pause.
fn speech(hertz: f64) -> Vec<f32> {
    [syllable(&contour(2.0, |time| melody(hertz, time))), silence(0.5)].concat()
}

fn melody(hertz: f64, time: f64) -> f64 {
    shifted(hertz, 3.0 * (std::f64::consts::TAU * 1.5 * time).sin())
}

#[test]
fn target_lands_a_bass_and_then_a_soprano_and_keeps_their_melody() {
    let input = [speech(90.0).repeat(3), speech(260.0).repeat(3)].concat();
    for (latency, starts) in
        [(Latency::Offline, [0.0, 7.5]), (Latency::Studio, [2.5, 10.0]), (Latency::Live, [5.0, 12.5])]
    {
        let output = render_at(RATE, latency, &input, "target=180 pitch=2");
        for (start, time) in starts.into_iter().flat_map(|start| [0.17, 0.5, 1.17, 1.5].map(|time| (start, time))) {
            let wanted = melody(shifted(180.0, 2.0), time);
            let error = cents(pitch_at(&output, start + time, wanted), wanted);
            assert!(error.abs() < 50.0, "{latency:?}: {error} cents at {} s", start + time);
        }
    }
}

#[test]
fn a_learnt_usual_pitch_holds_from_the_first_sound() {
    let output = live(&vowel(150.0, 0.4), "target=200 usual-pitch=100");
    assert_in_tune(between(&output, 0.1, 0.3), 300.0, "learnt");
}

#[test]
fn automating_the_design_makes_no_click() {
    let steps = [
        "",
        "formant-1=6",
        "formant-2=-6 formant-3=6",
        "effort=100",
        "effort=-100",
        "roughness=100",
        "creak=100",
        "breathiness=100",
        "target=300",
        "target=90",
        "target-tract=12",
        "target-tone=100",
        ALL,
    ];
    assert_no_click("", &steps);
}

#[test]
fn a_designed_voice_is_the_same_at_any_block_size() {
    let (settings, input) = (settings(ALL), [hiss(6000.0, 2000.0, 0.05, 0.1), phrase(3)].concat());
    for latency in STUDIO_AND_LIVE {
        let wanted = play_stereo(latency, &input, 256, |_| settings);
        assert!([1, 7, 8192].iter().all(|&block| play_stereo(latency, &input, block, |_| settings) == wanted));
    }
}
