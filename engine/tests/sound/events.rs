//! The small accidents that make a voice unnatural where the look-ahead is short: one test for each kind.

use crate::edges::{burst, top};
use crate::measure::*;
use crate::voice::*;
use crate::*;

const LIVE_AND_INSTANT: [Latency; 2] = [Latency::Live, Latency::Instant];

/// `sound` from 0.6 s, after a syllable at `hertz` from which the engine knows the speaker.
fn after_a_word(hertz: f64, sound: &[f32]) -> Vec<f32> {
    let input = [silence(0.1), syllable(&vowel(hertz, 0.35)), silence(0.15), sound.to_vec(), silence(0.1)].concat();
    added(&input, &noise(1e-4, input.len() as f64 / RATE))
}

fn marks_between(input: &[f32], latency: Latency, from: f64, to: f64) -> usize {
    analyze(input, latency).epochs.iter().filter(|mark| (from..to).contains(&mark.seconds)).count()
}

fn mean(values: impl Iterator<Item = f64>) -> f64 {
    let values: Vec<f64> = values.collect();
    values.iter().sum::<f64>() / values.len() as f64
}

#[test]
fn a_faint_breath_that_rings_starts_no_run() {
    let breaths = [250.0, 300.0, 350.0, 400.0].map(|centre| [hiss(centre, 150.0, 0.006, 0.4), silence(0.1)].concat());
    let input = after_a_word(110.0, &breaths.concat());
    for latency in STUDIO_AND_LIVE {
        let marks = marks_between(&input, latency, 0.6, 3.0);
        assert_eq!(marks, 0, "{latency:?}");
    }
}

#[test]
fn a_run_does_not_start_on_the_ringing_of_a_low_voices_first_pulses() {
    for latency in LIVE_AND_INSTANT {
        let mut short = 0;
        for (hertz, formant) in [(80.0, 260.0), (90.0, 300.0), (85.0, 340.0), (100.0, 380.0), (75.0, 420.0)] {
            for width in [40.0, 70.0] {
                let vowel = vowel_of(&[(formant, width), (2200.0, 150.0)], hertz, 0.2);
                let marks = analyze(&after_a_word(hertz, &syllable(&vowel)), latency).epochs;
                short += marks.iter().filter(|mark| mark.seconds > 0.59 && mark.period_seconds * hertz < 0.7).count();
            }
        }
        assert_eq!(short, 0, "{latency:?}");
    }
}

#[test]
fn a_run_does_not_leap_to_a_formant_where_the_voice_turns_to_creak() {
    for latency in LIVE_AND_INSTANT {
        let mut short = 0;
        for formant in [300.0, 380.0, 460.0, 540.0] {
            for creak_hz in [35.0, 42.0, 50.0] {
                let formants = [(formant, 40.0), (1900.0, 150.0)];
                let sound = [vowel_of(&formants, 100.0, 0.2), vowel_of(&formants, creak_hz, 0.15)].concat();
                let marks = analyze(&after_a_word(100.0, &sound), latency).epochs;
                short += marks.iter().filter(|mark| mark.seconds > 0.7 && mark.period_seconds < 0.005).count();
            }
        }
        assert!(short < 15, "{latency:?}: {short} marks");
    }
}

#[test]
fn the_first_periods_follow_a_pitch_that_falls_steeply() {
    for latency in LIVE_AND_INSTANT {
        let errors = [80.0, 90.0, 100.0, 110.0].into_iter().flat_map(|hertz| {
            let (vowel, closures) = vowel_with_closures(RATE, 0.2, |time| hertz * (1.0 + 0.7 * (-time / 0.018).exp()));
            let marks = analyze(&after_a_word(hertz, &vowel), latency).epochs;
            let errors = closures.windows(2).skip(1).take(6).map(|pair| {
                let distance = |seconds: f64| (seconds - 0.6 - pair[1]).abs();
                let mark = marks.iter().min_by(|one, other| distance(one.seconds).total_cmp(&distance(other.seconds)));
                cents(mark.unwrap().period_seconds, pair[1] - pair[0]).abs()
            });
            errors.collect::<Vec<_>>()
        });
        let error = mean(errors);
        assert!(error < 160.0, "{latency:?}: {error} cents");
    }
}

#[test]
fn a_faint_tail_does_not_buzz_on() {
    for latency in LIVE_AND_INSTANT {
        let mut marks = 0;
        for hertz in [100.0, 130.0, 150.0, 170.0, 220.0, 260.0] {
            let input = after_a_word(hertz, &[vowel(hertz, 0.2), scaled(&whisper(0.2), 0.1)].concat());
            marks += marks_between(&input, latency, 0.84, 1.0);
        }
        assert!(marks < 30, "{latency:?}: {marks} marks");
    }
}

#[test]
fn a_fricative_after_a_vowel_starts_as_itself() {
    for latency in LIVE_AND_INSTANT {
        let delays_ms = [90.0, 105.0, 120.0, 140.0, 200.0].map(|hertz| {
            let input = after_a_word(hertz, &[vowel(hertz, 0.2), hiss(5000.0, 2000.0, 0.04, 0.12)].concat());
            let output = render_at(RATE, latency, &input, "pitch=5");
            let own = |time: &f64| {
                difference_db(between(&output, *time, time + 0.002), between(&input, *time, time + 0.002)) < -10.0
            };
            1000.0 * ((0..100).map(|ms| 0.8 + 0.001 * f64::from(ms)).find(own).unwrap() - 0.8)
        });
        let most_ms = if latency == Latency::Live { 10.0 } else { 18.0 };
        assert!(delays_ms.iter().all(|&ms| ms < most_ms), "{latency:?}: {delays_ms:?} ms");
    }
}

#[test]
fn a_burst_after_a_murmur_is_played_once_and_on_time() {
    for seconds in (0..12).map(|ms| 0.08 + 0.001 * f64::from(ms)) {
        let murmur = scaled(&vowel_of(&[(200.0, 100.0)], 100.0, seconds), 0.03);
        let input = after_a_word(100.0, &[vowel(100.0, 0.2), murmur, burst(), silence(0.05)].concat());
        for (latency, text) in STUDIO_AND_LIVE.into_iter().flat_map(|at| [(at, "pitch=7"), (at, "pitch=-5")]) {
            let output = render_at(RATE, latency, &input, text);
            let [got, wanted] = [&output, &input].map(|sound| top(between(sound, 0.79 + seconds, 0.84 + seconds), 4));
            let error = difference_db(&got, &wanted);
            assert!(error < -25.0, "{latency:?}, {text} after {seconds} s: {error} dB");
        }
    }
}

#[test]
fn a_keyboards_click_does_not_break_a_vowel() {
    for latency in STUDIO_AND_LIVE {
        for seconds in (0..9).map(|ms| 0.2 + 0.001 * f64::from(ms)) {
            let click = [silence(seconds), scaled(&burst(), 3.0), silence(0.2)].concat();
            let input = after_a_word(110.0, &added(&vowel(110.0, 0.4), &click));
            let marks = marks_between(&input, latency, 0.7, 0.9);
            assert_eq!(marks, 22, "{latency:?}, with a click after {seconds} s");
        }
    }
}

#[test]
fn a_late_pulse_does_not_flutter_at_the_old_pitch() {
    for latency in LIVE_AND_INSTANT {
        let steps = [85.0, 100.0, 115.0].map(|hertz| {
            let output = render_at(RATE, latency, &creak(hertz, 0.06, 1.0), "pitch=7");
            let period = samples(shifted(hertz, 7.0).recip());
            let levels: Vec<f64> = between(&output, 0.2, 0.9).chunks_exact(period).map(|part| db(rms(part))).collect();
            mean(levels.array_windows().map(|[one, next]| (next - one).abs()))
        });
        let flutter = mean(steps.into_iter());
        assert!(flutter < 1.7, "{latency:?}: {flutter} dB from pulse to pulse");
    }
}

#[test]
fn a_late_window_does_not_splash_between_the_harmonics() {
    for (latency, most_db) in [(Latency::Live, -53.0), (Latency::Instant, -49.0)] {
        let splash = [140.0, 180.0, 220.0, 260.0].map(|hertz| {
            let input = added(&vowel_of(&[(300.0, 100.0)], hertz, 1.0), &hiss(150.0, 50.0, 0.02, 1.0));
            let spectrum = Spectrum::of(between(&render_at(RATE, latency, &input, "pitch=7"), 0.2, 0.9));
            let new = shifted(hertz, 7.0);
            let gaps = (2..8).map(|number| (f64::from(number) + 0.5) * new);
            mean(gaps.map(|gap| spectrum.band_db(gap - 0.2 * new, gap + 0.2 * new))) - spectrum.band_db(50.0, 8000.0)
        });
        let splash_db = mean(splash.into_iter());
        assert!(splash_db < most_db, "{latency:?}: {splash_db} dB");
    }
}

#[test]
fn breath_in_a_vowel_is_not_raised_into_a_buzz() {
    let input = added(&vowel_of(&[(500.0, 90.0), (1000.0, 120.0)], 120.0, 1.0), &hiss(4000.0, 2000.0, 0.01, 1.0));
    for latency in LATENCIES {
        let levels = [7.0, -5.0].map(|semitones| {
            let output = render_at(RATE, latency, &input, &format!("pitch={semitones}"));
            let [got, wanted] =
                [&output, &input].map(|sound| Spectrum::of(between(sound, 0.2, 0.9)).band_db(3000.0, 5000.0));
            got - wanted
        });
        assert!(levels.iter().all(|level| (-4.5..-1.0).contains(level)), "{latency:?}: {levels:?} dB");
    }
}
