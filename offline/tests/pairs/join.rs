use epiglot_offline::{Error, JoinOptions, join};

use super::*;

fn held(rate: u32, hertz: f64) -> Vec<f32> {
    vowel(rate, 0.5, [700.0, 1200.0], [hertz; 2])
}

fn joined(folder: &TempDir, parts: &[(u32, &[f32])]) -> PathBuf {
    let inputs = parts.iter().enumerate().map(|(index, part)| save(folder, &format!("{index}.wav"), part.0, part.1));
    let output = folder.path().join("out.wav");
    join(&inputs.collect::<Vec<_>>(), &output, &JoinOptions::default(), |_| {}).unwrap();
    output
}

#[test]
fn a_vowel_cut_at_any_phase_stays_periodic_and_fades_out() {
    let (folder, voice) = (TempDir::new().unwrap(), held(RATE, 125.0));
    for skipped in [13, 64, 101] {
        let output = load(&joined(&folder, &[(RATE, &voice), (RATE, &voice[skipped..])]));
        let change: Vec<f32> = output.iter().zip(&output[128..]).map(|(one, next)| next - one).collect();
        let junk_db = level_db(&change, 0.45..0.55) - level_db(&output, 0.45..0.55);
        assert!(junk_db < -25.0, "{junk_db} dB");
        assert!(output.len() > 2 * voice.len() - skipped - 4 * 128);
        assert!(output[output.len() - 8..].iter().all(|sample| sample.abs() < 1e-3));
    }
}

#[test]
fn pitch_meets_halfway_and_is_kept_elsewhere() {
    let folder = TempDir::new().unwrap();
    let output = joined(&folder, &[(RATE, &held(RATE, 120.0)), (RATE, &held(RATE, 150.0))]);
    for (seconds, hertz, most_cents) in [(0.3, 120.0, 5.0), (0.475, 134.2, 50.0), (0.5, 134.2, 50.0), (0.8, 150.0, 5.0)]
    {
        let cents = cents_from(hertz, &output, seconds);
        assert!(cents < most_cents, "{cents} cents at {seconds} s");
    }
}

#[test]
fn a_step_of_twelve_decibels_is_smoothed() {
    let (folder, loud) = (TempDir::new().unwrap(), held(RATE, 125.0));
    let soft: Vec<f32> = loud.iter().map(|sample| 0.25 * sample).collect();
    let output = load(&joined(&folder, &[(RATE, &loud), (RATE, &soft)]));
    let step_db = level_db(&output, 0.476..0.492) - level_db(&output, 0.492..0.508);
    assert!(step_db.abs() < 2.0, "{step_db} dB");
    assert_eq!(output[..6000], loud[..6000]);
}

#[test]
fn a_lower_rate_keeps_its_pitch_and_length() {
    let folder = TempDir::new().unwrap();
    let output = joined(&folder, &[(8_000, &held(8_000, 125.0)), (RATE, &held(RATE, 125.0))]);
    assert!(cents_from(125.0, &output, 0.25) < 5.0);
    assert!(load(&output).len().abs_diff(16_000) < 480);
}

#[test]
fn empty_and_tiny_files_are_joined_and_no_input_is_replaced() {
    let (folder, tiny) = (TempDir::new().unwrap(), &held(RATE, 125.0)[..80]);
    assert!(load(&joined(&folder, &[(RATE, &[]), (RATE, &[])])).is_empty());
    let output = joined(&folder, &[(RATE, tiny), (RATE, &[]), (RATE, tiny)]);
    assert_eq!(load(&output).len(), 128);
    let joined = join(std::slice::from_ref(&output), &output, &JoinOptions::default(), |_| {});
    assert!(matches!(joined, Err(Error::SameFile(_))));
}
