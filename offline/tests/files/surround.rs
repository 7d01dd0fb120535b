//! Each channel of these files in `sound/` holds a tone of its own, so a channel that is wrong or out of place shows.

use std::f32::consts::TAU;
use std::path::Path;

use epiglot_offline::AudioReader;

use crate::containers::file;
use crate::metadata::{body, rendered};

/// In a WAV file's order. The fourth may go to the subwoofer.
const TONES_HZ: [f32; 8] = [310.0, 430.0, 570.0, 70.0, 710.0, 890.0, 1030.0, 1190.0];
const AMPLITUDE: f32 = 0.2;

/// How far each channel is from its tone, in dB against that, away from the file's ends.
fn errors_db(name: &str) -> Vec<f32> {
    let reader = AudioReader::from_stream(Path::new(name), &file(name)[..]).unwrap();
    let (channels, rate) = (reader.format().channels, reader.format().sample_rate as f32);
    let (samples, frames) = (reader.read_to_end().unwrap(), (0.03 * rate) as usize..(0.08 * rate) as usize);
    let error_db = |channel: usize| {
        let tone = |frame: usize| AMPLITUDE * (TAU * TONES_HZ[channel] * frame as f32 / rate).sin();
        let error: f32 = frames.clone().map(|frame| (samples[frame * channels + channel] - tone(frame)).powi(2)).sum();
        10.0 * (error / frames.clone().map(|frame| tone(frame).powi(2)).sum::<f32>()).log10()
    };
    (0..channels).map(error_db).collect()
}

#[test]
fn every_channel_has_its_own_sound_and_its_loudspeaker() {
    for (name, speakers, most_error_db) in [
        ("3.0.ogg", 0x7_u32, -20.0),
        // The encoder spends few bits on the subwoofer.
        ("5.1.ogg", 0x3f, -10.0),
        ("7.1.webm", 0x63f, -20.0),
        ("5.1.opus", 0x3f, -15.0),
        ("6.1.mov", 0x13f, -70.0),
        ("7.1.m4a", 0xff, -70.0),
        ("4.0.mka", 0x107, -70.0),
    ] {
        let errors = errors_db(name);
        assert!(errors.iter().all(|&error| error < most_error_db), "{name}: {errors:?} dB");
        assert_eq!(body(&rendered(&file(name), "out.wav").0, b"fmt ")[20..24], speakers.to_le_bytes(), "{name}");
    }
}
