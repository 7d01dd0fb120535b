//! The jobs that take more than one recording, on synthetic voices.

mod join;
mod matching;
mod transplant;

use std::f64::consts::TAU;
use std::path::{Path, PathBuf};

use epiglot_offline::{AnalyzeOptions, AudioFormat, AudioReader, AudioWriter, SampleFormat, analyze};
use tempfile::TempDir;

const RATE: u32 = 16_000;

/// A vowel with these formants, whose pitch glides between two values in hertz.
fn vowel(rate: u32, seconds: f64, formants: [f64; 2], glide: [f64; 2]) -> Vec<f32> {
    let sample = |frame: usize| {
        let time = frame as f64 / f64::from(rate);
        let rise = (glide[1] - glide[0]) * time / seconds;
        let (hertz, phase) = (glide[0] + rise, TAU * time * (glide[0] + 0.5 * rise));
        let gain = |at: f64| formants.iter().map(|formant| 1.0 / (1.0 + ((at - formant) / 150.0).powi(2))).sum::<f64>();
        (1..=20).map(f64::from).map(|harmonic| 0.08 * gain(harmonic * hertz) * (harmonic * phase).cos()).sum::<f64>()
    };
    (0..(seconds * f64::from(rate)).round() as usize).map(|frame| sample(frame) as f32).collect()
}

fn save(folder: &TempDir, name: &str, sample_rate: u32, samples: &[f32]) -> PathBuf {
    let path = folder.path().join(name);
    let format = AudioFormat::new(sample_rate, 1, SampleFormat::Float32);
    let mut writer = AudioWriter::create(&path, format).unwrap();
    writer.write(samples).unwrap();
    writer.finish().unwrap();
    path
}

fn load(path: &Path) -> Vec<f32> {
    AudioReader::open(path).unwrap().read_to_end().unwrap()
}

fn cents_from(hertz: f32, path: &Path, seconds: f64) -> f32 {
    let findings = analyze(path, &AnalyzeOptions::default(), |_| {}).unwrap().findings;
    let frame = findings.pitch.iter().find(|frame| frame.seconds >= seconds).unwrap();
    1200.0 * (frame.hertz.unwrap() / hertz).log2().abs()
}

fn level_db(samples: &[f32], seconds: std::ops::Range<f64>) -> f32 {
    let span = &samples[(seconds.start * f64::from(RATE)) as usize..(seconds.end * f64::from(RATE)) as usize];
    10.0 * (span.iter().map(|sample| sample * sample).sum::<f32>() / span.len() as f32 + 1e-12).log10()
}
