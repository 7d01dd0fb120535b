//! The editing layer with the engine alone: no file, window or host.

mod deck;
mod document;
mod guide;
mod jobs;
mod length;
mod monitor;
mod notes;
mod page;
mod saving;
mod singer;
mod speech;
mod takes;
mod timing;
mod truth;

use std::f32::consts::PI;

use epiglot_editing::Recording;
use epiglot_editing::progress::to_the_end;

/// From one syllable's start to the next. The first starts this far in, too.
const BEAT_SECONDS: f64 = 0.3;

/// A phrase with a level syllable at each pitch, and then a pause. Every channel has the same sound.
fn phrase(sample_rate: u32, channels: usize, hertz: &[f32]) -> Recording {
    let (length, mut phase) = ((BEAT_SECONDS * f64::from(sample_rate)) as usize, 0.0_f32);
    let mut sound = vec![0.0; length];
    for hertz in hertz {
        sound.extend((0..length).map(|sample| {
            phase = (phase + hertz / sample_rate as f32).fract();
            let (swell, seconds) = ((PI * sample as f32 / length as f32).sin(), phase / hertz);
            (0.1 + 0.3 * swell) * (-900.0 * seconds).exp() * (4000.0 * seconds).sin()
        }));
    }
    sound.extend(vec![0.0; 2 * length]);
    Recording::new(sample_rate, channels, sound.into_iter().flat_map(|sample| vec![sample; channels]).collect())
        .unwrap()
}

/// The pitch at this time, in semitones above `hertz`.
fn semitones_at(recording: &Recording, seconds: f64, hertz: f32) -> f32 {
    let pitch = to_the_end(|progress| recording.analyze(progress)).pitch;
    12.0 * (pitch.iter().find(|frame| frame.seconds >= seconds).unwrap().hertz.unwrap() / hertz).log2()
}
