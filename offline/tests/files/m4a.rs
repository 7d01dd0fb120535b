//! Both files hold [`blip`], 0.2 s of it at 16 kHz, as FFmpeg encodes it.

use std::f32::consts::TAU;
use std::path::Path;

use epiglot_offline::{AudioFormat, AudioReader, SampleFormat};

const FRAMES: usize = 3_200;

fn blip(frame: usize) -> f32 {
    let from_middle = frame as f32 - 1_600.0;
    0.5 * (-from_middle.abs() / 40.0).exp() * (from_middle * TAU / 16.0).cos()
}

/// The number of frames, and the largest error against full scale.
fn compare(file: &[u8]) -> (usize, f32) {
    let reader = AudioReader::from_stream(Path::new("blip"), file).unwrap();
    assert_eq!(reader.format(), AudioFormat::new(16_000, 1, SampleFormat::Int16));
    let samples = reader.read_to_end().unwrap();
    (samples.len(), samples.iter().enumerate().map(|(frame, sample)| (sample - blip(frame)).abs()).fold(0.0, f32::max))
}

#[test]
fn alac_gives_back_every_sample() {
    let (frames, error) = compare(include_bytes!("m4a/alac.m4a"));
    assert!(frames == FRAMES && error < 1.0 / 32_768.0, "{frames} frames, off by {error}");
}

#[test]
fn aac_starts_where_its_sound_does() {
    let (frames, error) = compare(include_bytes!("m4a/aac.m4a"));
    assert!((FRAMES..FRAMES + 1_024).contains(&frames) && error < 0.05, "{frames} frames, off by {error}");
}
