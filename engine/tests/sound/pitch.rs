use epiglot_engine::Latency;

use crate::measure::*;
use crate::voice::*;
use crate::*;

#[test]
fn a_vowel_lands_within_three_cents_at_every_rate_and_ratio() {
    for rate in [16_000.0, 22_050.0, 44_100.0, 96_000.0, 192_000.0] {
        let input = vowel_with_closures(rate, 0.5, |_| 146.3).0;
        for (latency, semitones) in LATENCIES.into_iter().cycle().zip([-12.0, 7.0, 12.0, -0.32, -7.0]) {
            let (output, wanted) =
                (render_at(rate, latency, &input, &format!("pitch={semitones}")), shifted(146.3, semitones));
            let error =
                cents(pitch_at_rate(rate, &output[output.len() / 2..][..(0.06 * rate) as usize], wanted), wanted);
            assert!(error.abs() < 3.0, "{rate} Hz, {latency:?}, {semitones} st: {error} cents");
        }
    }
}

#[test]
fn a_shifted_vowel_has_no_second_tone_no_offset_and_its_old_loudness() {
    for (hertz, semitones) in [(52.1, 7.0), (87.3, 12.0), (146.3, 24.0), (211.9, -12.0), (329.1, -24.0), (1380.0, -5.0)]
    {
        let input = vowel(hertz, 1.0);
        for latency in LATENCIES {
            let output = render_at(RATE, latency, &input, &format!("pitch={semitones}"));
            let junk = Spectrum::of(between(&output, 0.4, 0.9)).junk_db(shifted(hertz, semitones));
            let level = db(rms(between(&output, 0.4, 0.9)) / rms(between(&input, 0.4, 0.9)));
            assert!(junk < -40.0 && level.abs() < 0.5, "{hertz} Hz {semitones} st {latency:?}: {junk} dB, {level} dB");
        }
    }
}

#[test]
fn an_octave_down_does_not_keep_the_old_pitch() {
    let output = render(&vowel(200.0, 0.6), "pitch=-12");
    let old_period = likeness(between(&output, 0.2, 0.5), 240);
    assert!(old_period.abs() < 0.35, "{old_period}");
}

#[test]
fn vibrato_keeps_its_timing() {
    let hertz_at = |time: f64| shifted(220.0, (std::f64::consts::TAU * 5.5 * time).sin());
    let output = render(&contour(1.0, hertz_at), "pitch=5");
    for time in (20..80).map(|step| f64::from(step) / 100.0) {
        let wanted = shifted(hertz_at(time), 5.0);
        let error = cents(pitch_at(&output, time, wanted), wanted);
        assert!(error.abs() < 8.0, "{error} cents at {time} s");
    }
}

#[test]
fn moving_a_control_makes_no_click() {
    let input = vowel(146.3, 1.5);
    let moves: [fn(f64) -> String; 6] = [
        |time| format!("pitch={}", 12.0 * (9.0 * time).sin()),
        |time| format!("pitch={}", [0, 24, -24, 0, 7][(time * 6.0) as usize % 5]),
        |time| format!("tract={}", 1.3_f64.powf((9.0 * time).sin())),
        |time| format!("duration={}", [1.0, 2.0, 0.5][(time * 5.0) as usize % 3]),
        |time| format!("pitch=3 bypass={}", (time * 5.0) as usize % 2),
        |time| format!("pitch=3 mix={} gain={}", (time * 7.0) as usize % 2 * 100, (time * 5.0) as usize % 2 * 6),
    ];
    for latency in [Latency::Studio, Latency::Live] {
        for text in moves {
            let output = play(&mut engine(latency), &input, 256, |time| settings(&text(time)));
            let click = click_db(between(&output, 0.15, 1.4));
            assert!(click < -65.0, "{latency:?}, {}: {click} dB", text(0.3));
        }
    }
}
