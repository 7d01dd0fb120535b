//! `epiglot analyze` and `epiglot fit`, run as a user runs them.

use std::f64::consts::TAU;
use std::fs;
use std::process::Command;

use epiglot_offline::{AudioFormat, AudioWriter, SampleFormat, read_model, read_pitch_tier};
use tempfile::TempDir;

const RATE: f64 = 16_000.0;

/// A folder that holds `in.wav`.
struct Folder(TempDir);

impl Folder {
    /// Harmonics up to 6 kHz, the nth of amplitude `gain` / n.
    fn new(seconds: f64, hertz: impl Fn(f64) -> f64, gain: impl Fn(f64) -> f64) -> Self {
        let folder = TempDir::new().unwrap();
        let mut phase = 0.0;
        let samples = (0..(seconds * RATE) as u32).map(|frame| f64::from(frame) / RATE).map(|time| {
            phase += TAU * hertz(time) / RATE;
            let harmonics = (1..=(6000.0 / hertz(time)) as u32).map(f64::from);
            (gain(time) * harmonics.map(|number| (number * phase).sin() / number).sum::<f64>()) as f32
        });
        let format = AudioFormat::new(RATE as u32, 1, SampleFormat::Float32);
        let mut writer = AudioWriter::create(&folder.path().join("in.wav"), format).unwrap();
        writer.write(&samples.collect::<Vec<_>>()).unwrap();
        writer.finish().unwrap();
        Self(folder)
    }

    fn steady(seconds: f64) -> Self {
        Self::new(seconds, |_| 125.0, |_| 0.1)
    }

    /// Standard output, or standard error if it failed.
    fn run(&self, arguments: &str) -> Result<String, String> {
        let mut command = Command::new(env!("CARGO_BIN_EXE_epiglot"));
        let output = command.current_dir(&self.0).args(arguments.split(' ')).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        if output.status.success() { Ok(text(output.stdout)) } else { Err(text(output.stderr)) }
    }

    fn row_at(&self, name: &str, seconds: f64) -> Vec<f64> {
        let text = fs::read_to_string(self.0.path().join(name)).unwrap();
        let mut rows = text.lines().skip(1).map(|line| line.split(',').map(|cell| cell.parse().unwrap()).collect());
        rows.find(|row: &Vec<f64>| row[0] >= seconds).unwrap()
    }
}

fn cents(hertz: impl Into<f64>, wanted: f64) -> f64 {
    (1200.0 * (hertz.into() / wanted).log2()).abs()
}

/// One phrase command, and an accent from 0.8 to 1.2 s.
fn melody(time: f64) -> f64 {
    let step = |since: f64| (1.0 - (1.0 + 20.0 * since.max(0.0)) * (-20.0 * since.max(0.0)).exp()).min(0.9);
    let phrase = 9.0 * (time + 0.2) * (-3.0 * (time + 0.2)).exp();
    110.0 * (0.3 * phrase + 0.4 * (step(time - 0.8) - step(time - 1.2))).exp()
}

#[test]
fn the_summary_and_the_pitch_tier_give_the_pitch() {
    let folder = Folder::steady(0.5);
    assert!(folder.run("analyze in.wav").unwrap().contains("125 Hz (median)"));
    assert_eq!(folder.run("analyze in.wav --f0 f.PitchTier").unwrap(), "");
    assert!(cents(read_pitch_tier(&folder.0.path().join("f.PitchTier")).unwrap().value_at(0.25).unwrap(), 125.0) < 2.0);
}

#[test]
fn the_true_envelope_runs_through_the_harmonics() {
    let folder = Folder::steady(0.5);
    folder.run("analyze in.wav --envelope e.csv").unwrap();
    let row = folder.row_at("e.csv", 0.25);
    for harmonic in [2, 5, 10, 30] {
        let miss_db = row[2 + 2 * harmonic] - 20.0 * (0.1 / harmonic as f64).log10();
        assert!(miss_db.abs() < 1.5, "harmonic {harmonic} is missed by {miss_db} dB");
    }
}

#[test]
fn a_swell_shows_in_the_delta_of_the_level_alone() {
    let folder = Folder::new(0.5, |_| 125.0, |time| 0.02 * (4.0 * time).exp());
    folder.run("analyze in.wav --delta-cepstrum d.csv --order 12").unwrap();
    let row = folder.row_at("d.csv", 0.25);
    assert_eq!(row.len(), 15);
    assert!((row[2] - 4.0).abs() < 0.2 && row[3..].iter().all(|slope| slope.abs() < 0.2), "{row:?}");
}

#[test]
fn empty_and_tiny_files_are_analysed_but_have_no_melody() {
    for folder in [0.0, 0.005].map(Folder::steady) {
        folder.run("analyze in.wav --lpc a --delta-cepstrum b --envelope c --plot d.png").unwrap();
        assert!(fs::read(folder.0.path().join("d.png")).unwrap().starts_with(b"\x89PNG"));
        assert!(folder.run("fit in.wav m.json --model rfc").unwrap_err().contains("no voiced sound"));
    }
}

#[test]
fn mistaken_outputs_are_refused_before_any_is_written() {
    let folder = Folder::steady(0.2);
    for (arguments, cause) in [
        ("analyze in.wav --f0 a.csv --lpc ./a.csv", "two outputs"),
        ("analyze in.wav --lpc a.csv --f0 a.PointProcess", ".PitchTier"),
        ("analyze in.wav --lpc a.csv --plot a.svg", ".png"),
        ("fit in.wav - --model rfc", "name a file"),
        ("join - in.wav in.wav", "name a file"),
        ("fit in.wav m.json --model rfc --f0 missing/a.csv", "missing"),
    ] {
        assert!(folder.run(arguments).unwrap_err().contains(cause), "{arguments}");
        assert_eq!(fs::read_dir(&folder.0).unwrap().count(), 1);
    }
}

#[test]
fn a_join_that_lacks_its_output_spares_the_first_take() {
    let folder = Folder::steady(0.2);
    let take = fs::read(folder.0.path().join("in.wav")).unwrap();
    fs::write(folder.0.path().join("in2.wav"), &take).unwrap();
    assert!(folder.run("join in.wav in2.wav in2.wav").unwrap_err().contains("looks like one of the recordings"));
    assert!(fs::read(folder.0.path().join("in.wav")).unwrap() == take);
    for _ in 0..2 {
        folder.run("join out.wav in.wav in2.wav").unwrap();
    }
}

#[cfg(unix)]
#[test]
fn a_job_that_reads_twice_refuses_a_pipe() {
    let folder = Folder::steady(0.2);
    for arguments in ["analyze /dev/stdin --lpc a.csv", "analyze - --lpc a.csv", "join out.wav in.wav /dev/stdin"] {
        assert!(folder.run(arguments).unwrap_err().contains("not a pipe"), "{arguments}");
    }
}

#[test]
fn both_models_follow_a_melody_within_half_a_semitone() {
    let folder = Folder::new(2.0, melody, |_| 0.1);
    for model in ["rfc", "fujisaki"] {
        folder.run(&format!("fit in.wav m.json --model {model} --plot m.png")).unwrap();
        let curve = read_model(&folder.0.path().join("m.json")).unwrap();
        for time in (1..20).map(|tenth| f64::from(tenth) / 10.0) {
            assert!(cents(curve.value_at(time).unwrap(), melody(time)) < 50.0, "{model} at {time} s");
        }
    }
}

#[test]
fn an_edited_accent_is_heard_and_a_mistaken_one_is_named() {
    let folder = Folder::steady(1.0);
    let model = r#"{"version": 1, "model": "fujisaki", "base_hz": 100, "phrases": [],
        "filters": {"phrase_rate_per_s": 3, "accent_rate_per_s": 20, "accent_ceiling": 0.9},
        "accents": [{"start_s": 0.3, "end_s": 0.8, "amplitude": 0.5}]}"#;
    let render = |model: &str| {
        fs::write(folder.0.path().join("m.json"), model).unwrap();
        folder.run("render in.wav out.wav --model m.json")
    };
    render(model).unwrap();
    folder.run("analyze out.wav --f0 f.csv").unwrap();
    assert!(cents(folder.row_at("f.csv", 0.2)[1], 100.0) < 10.0);
    assert!(cents(folder.row_at("f.csv", 0.7)[1], 100.0 * 0.45_f64.exp()) < 10.0);

    assert!(render(&model.replace("0.8", "0.1")).unwrap_err().contains("end_s of accent 1"));
    assert!(render(&model.replace("amplitude", "height")).unwrap_err().contains("line 3"));
    assert!(render(&model.replace(": 1,", ": 2,")).unwrap_err().contains("version 2"));
}
