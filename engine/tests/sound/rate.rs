use epiglot_engine::Latency;

use crate::measure::*;
use crate::voice::*;
use crate::*;

fn talk(phrases: usize) -> Vec<f32> {
    let talk = [silence(0.5), [phrase(6), silence(1.6)].concat().repeat(phrases)].concat();
    added(&talk, &noise(1e-4, talk.len() as f64 / RATE))
}

#[test]
fn live_speech_changes_its_rate_in_every_phrase_and_loses_no_syllable() {
    let input = [talk(5), silence(1.0)].concat();
    for latency in [Latency::Studio, Latency::Live] {
        for duration in [0.7, 1.4] {
            let settings = settings(&format!("duration={duration}"));
            let output = play(&mut engine(latency), &input, 512, |_| settings);
            let syllables = stretches(&output);
            assert_eq!(syllables.len(), 30, "{latency:?} at {duration}");
            for phrase in syllables.chunks(6) {
                // Closures keep pace with the syllables: they are not pauses.
                let pace = (phrase[5].0 - phrase[0].0) / (5.0 * 0.28);
                assert!((pace / duration - 1.0).abs() < 0.03, "{latency:?} at {duration}: {pace}");
            }
            assert!(syllables[6].0 - syllables[5].1 > 0.3);
        }
    }
}

#[test]
fn speech_without_a_pause_stays_within_slack_and_whole() {
    let input = [phrase(20), silence(1.0)].concat();
    let (before, after) = (stretches(&input), stretches(&live(&input, "duration=2 slack=0.5")));
    assert_eq!(after.len(), 20);
    assert!((after[19].0 - before[19].0 - 0.5).abs() < 0.02);
}

#[test]
fn an_endless_note_stays_on_pitch_without_a_click() {
    let input = vowel(150.0, 4.0);
    for duration in [0.5, 2.0] {
        let output = live(&input, &format!("duration={duration} slack=0.5"));
        assert!(click_db(between(&output, 0.8, 3.9)) < -65.0);
        assert!(cents(pitch_at(&output, 3.5, 150.0), 150.0).abs() < 1.0);
    }
}

#[test]
fn back_at_neutral_the_output_is_the_input_again() {
    let input = talk(2);
    for moved in ["pitch=5 tract=1.2 duration=1.5", "duration=0.6"] {
        let settings_at = |time: f64| settings(if time < 1.5 { moved } else { "" });
        let output = play(&mut engine(Latency::Studio), &input, 256, settings_at);
        assert_eq!(between(&output, 3.75, 6.0), between(&input, 3.75, 6.0), "{moved}");
    }
    let note = vowel(146.3, 1.5);
    let output = play(&mut engine(Latency::Live), &note, 256, |time| settings(if time < 0.5 { "pitch=3" } else { "" }));
    assert_eq!(between(&output, 1.3, 1.45), between(&note, 1.3, 1.45));
}

#[test]
fn a_file_has_exactly_its_new_length_and_keeps_its_timing() {
    let input = [silence(0.2), phrase(3)].concat();
    for (latency, duration) in LATENCIES.into_iter().cycle().zip([0.7, 1.5, 0.2, 5.0, 1.0]) {
        for length in [0, 1, 240, input.len()] {
            let output = render_at(RATE, latency, &input[..length], &format!("duration={duration} pitch=2"));
            assert_eq!(output.len(), (length as f64 * duration).round() as usize);
            if length == input.len() {
                let late = stretches(&output)[0].0 - duration * stretches(&input)[0].0;
                assert!(late.abs() < 0.012 * duration.max(1.0), "{latency:?} at {duration}: {late} s");
            }
        }
    }
}

#[test]
fn a_stretch_gives_the_length_to_the_frame_and_markers_stay_on_their_sounds() {
    let input = [silence(0.2), hiss(6000.0, 2000.0, 0.1, 0.12), silence(0.04), phrase(2)].concat();
    let (starts, wanted): (Vec<f64>, usize) = (stretches(&input).iter().map(|(start, _)| *start).collect(), 104_729);
    let mut markers: Vec<u64> = starts.iter().map(|start| samples(*start) as u64).collect();
    markers.insert(0, input.len() as u64);
    let mut renderer = renderer(1, "").with_stretch(wanted as f64 / input.len() as f64).with_markers(markers);
    let mut output = Vec::new();
    renderer.process(&input, &mut output);
    let moved = renderer.finish_with_markers(&mut output);
    assert_eq!((output.len(), moved[0], stretches(&output).len()), (wanted, wanted as u64, starts.len()));
    for (marker, (start, _)) in moved[1..].iter().zip(stretches(&output)) {
        assert!((*marker as f64 / RATE - start).abs() < 0.015, "{marker} for a sound at {start} s");
    }
}
