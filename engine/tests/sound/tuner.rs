use epiglot_engine::{Curves, Scala};

use crate::measure::*;
use crate::voice::*;
use crate::*;

fn sing(latency: Latency, key: f64, text: &str, scala: &[f64], midi: &[[u8; 3]]) -> Vec<f32> {
    let mut curves = Curves::default();
    curves.scala = Some(Scala::new(String::new(), scala.to_vec()).unwrap());
    let renderer = Renderer::new(Setup::new(RATE, 1, latency).unwrap(), &settings(text)).with_curves(curves);
    let messages = midi.iter().map(|message| (0.0, *message)).collect();
    between(&render_with(renderer.with_midi(messages), &vowel(hertz(key), 0.5)), 0.2, 0.4).to_vec()
}

#[test]
fn tuning_moves_scales_and_midi_notes_alike() {
    for latency in STUDIO_AND_LIVE {
        for tuning in [400.0, 432.0, 480.0] {
            let sung = 57.2 + cents(tuning, 440.0) / 100.0;
            for follow in ["scale", "midi"] {
                let output = sing(latency, sung, &format!("follow={follow} tuning={tuning}"), &[], &[[0x90, 57, 90]]);
                assert_in_tune(&output, tuning / 2.0, follow);
            }
        }
    }
}

#[test]
fn the_switches_or_a_held_chord_give_the_notes_in_every_octave() {
    let chord = [[0x90, 36, 90], [0x90, 76, 90], [0x91, 43, 90]];
    for latency in STUDIO_AND_LIVE {
        for notes in ["c,FB,g", "midi"] {
            for (sung, wanted) in [(50.5, 52.0), (57.0, 55.0), (58.0, 60.0), (65.2, 64.0)] {
                let output =
                    sing(latency, sung, &format!("follow=scale key=f# scale=major notes={notes}"), &[], &chord);
                assert_in_tune(&output, hertz(wanted), notes);
            }
        }
    }
}

#[test]
fn with_no_note_allowed_the_voice_passes() {
    let input = vowel(200.0, 0.4);
    for notes in ["notes=none", "notes=midi", "notes-from=scala"] {
        assert!(live(&input, &format!("follow=scale harmony-1=2 {notes}")) == input, "{notes}");
    }
}

#[test]
fn a_scala_scale_starts_on_the_key_and_repeats_at_its_own_period() {
    let tritave: Vec<f64> = (1..=13).map(|step| 1901.955 * f64::from(step) / 13.0).collect();
    let commas: Vec<f64> = (1..=53).map(|step| 1200.0 * f64::from(step) / 53.0).collect();
    let cases: [(&[f64], f64, f64); 5] = [
        (&[701.955, 386.314, 1200.0], 54.3, 50.0 + 3.86314),
        (&[-100.0, 1500.0, 1200.0], 60.7, 61.0),
        (&tritave, 43.3, 62.0 - 19.01955),
        (&commas, 62.5, 62.0 + 24.0 / 53.0),
        (&[], 58.0, 62.0),
    ];
    for latency in STUDIO_AND_LIVE {
        for (cents, sung, wanted) in cases {
            let output = sing(latency, sung, "follow=scale key=d notes-from=scala", cents, &[]);
            assert_in_tune(&output, hertz(wanted), &format!("{cents:?}"));
        }
    }
}

fn assert_partials(sound: &[f32], keys: [f64; 2]) {
    let spectrum = Spectrum::of(sound);
    for note in keys.map(hertz) {
        assert!(cents(spectrum.centroid(note - 20.0, note + 20.0), note).abs() < 4.0, "{note} Hz");
        assert!(spectrum.band_db(note - 5.0, note + 5.0) > spectrum.band_db(100.0, 450.0) - 12.0, "{note} Hz");
    }
}

#[test]
fn an_mpe_zone_bends_one_voice_by_48_semitones_and_all_by_2() {
    let mut midi = vec![[0xb0, 101, 0], [0xb0, 100, 6], [0xb0, 6, 15], [0x91, 57, 90], [0x92, 64, 90], [0xe2, 0, 68]];
    for latency in STUDIO_AND_LIVE {
        assert_partials(&sing(latency, 55.0, "follow=midi", &[], &midi), [57.0, 67.0]);
    }
    midi.push([0xe0, 0, 32]);
    assert_partials(&sing(Latency::Studio, 55.0, "follow=midi", &[], &midi), [56.0, 66.0]);
}

#[test]
fn a_notes_own_tuning_moves_no_other_on_its_channel() {
    let (mut engine, settings) = (engine(Latency::Live), settings("follow=midi"));
    [57, 64].into_iter().for_each(|key| engine.send_midi([0x90, key, 90]));
    engine.send_note_tuning(0, 64, 1.5);
    engine.send_note_tuning(0, 57, f32::NAN);
    assert_partials(between(&play(&mut engine, &vowel(200.0, 0.5), 256, |_| settings), 0.2, 0.4), [57.0, 65.5]);
}

#[test]
fn velocity_sets_the_level_only_as_far_as_asked() {
    let level = |text: &str, velocity| db(rms(&sing(Latency::Studio, 55.0, text, &[], &[[0x90, 57, velocity]])));
    assert_eq!(level("follow=midi", 30), level("follow=midi", 127));
    let soft = level("follow=midi velocity=100", 64) - level("follow=midi velocity=100", 127);
    assert!((soft + 12.0).abs() < 0.3, "{soft} dB");
}

#[test]
fn automating_the_notes_makes_no_click() {
    let steps = ["", "tuning=400", "tuning=480", "notes=c", "notes=none", "notes=f#,a", "notes=midi", "scale=blues"];
    assert_no_click("follow=scale glide=0", &steps);
}
