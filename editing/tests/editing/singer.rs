//! A synthetic singer, whose every note is known.

use std::f32::consts::TAU;

use epiglot_editing::Recording;
use epiglot_engine::internal::hertz_of;

pub const RATE: u32 = 24_000;

/// One stretch of the song, and how many seconds it lasts.
#[derive(Clone, Copy)]
pub enum Part {
    Rest(f32),
    /// A MIDI note. One that follows another is reached by a slide of 80 ms.
    Note(f32, f32),
    /// A note that rises by a semitone, with a vibrato of ±0.4 semitones.
    Lively(f32, f32),
    /// A note that falls by four semitones, as a statement's last syllable does.
    Falling(f32, f32),
    Hiss(f32),
    Whisper(f32),
}

impl Part {
    fn seconds(self) -> f32 {
        match self {
            Self::Rest(seconds) | Self::Hiss(seconds) | Self::Whisper(seconds) => seconds,
            Self::Note(_, seconds) | Self::Lively(_, seconds) | Self::Falling(_, seconds) => seconds,
        }
    }

    fn note(self, seconds: f32) -> Option<f32> {
        match self {
            Self::Note(note, _) => Some(note),
            Self::Lively(note, length) => Some(note + seconds / length - 0.5 + 0.4 * (TAU * 5.5 * seconds).sin()),
            Self::Falling(note, length) => Some(note - 4.0 * seconds / length),
            _ => None,
        }
    }
}

pub fn sing(parts: &[Part]) -> Recording {
    let (rate, mut noise, mut phase, mut past) = (RATE as f32, fastrand::Rng::with_seed(1), 0.0_f32, [0.0_f32; 3]);
    let mut sound = Vec::new();
    for (index, part) in parts.iter().enumerate() {
        let before = index.checked_sub(1).and_then(|before| parts[before].note(parts[before].seconds()));
        let after = parts.get(index + 1).and_then(|after| after.note(0.0));
        for seconds in (0..(part.seconds() * rate) as u32).map(|sample| sample as f32 / rate) {
            let (left, white) = (part.seconds() - seconds, noise.f32() - 0.5);
            let fade = |other: Option<f32>, seconds: f32| if other.is_some() { 1.0 } else { (seconds / 0.02).min(1.0) };
            let slide = |other: Option<f32>, own: f32, seconds: f32| {
                (other.unwrap_or(own) - own) * (0.5 - seconds / 0.08).max(0.0)
            };
            let sample = match (part, part.note(seconds)) {
                (_, Some(note)) => {
                    let hertz = hertz_of(note + slide(before, note, seconds) + slide(after, note, left));
                    phase = (phase + hertz / rate).fract();
                    0.3 * (-900.0 * phase / hertz).exp() * (4000.0 * phase / hertz).sin()
                }
                (Part::Hiss(_), _) => 0.1 * (white - past[0]),
                (Part::Whisper(_), _) => {
                    (past[1], past[2]) = (0.02 * white + 1.75 * past[1] - 0.85 * past[2], past[1]);
                    past[1]
                }
                _ => 0.0,
            };
            past[0] = white;
            sound.push(sample * fade(before, seconds) * fade(after, left) + 1e-4 * white);
        }
    }
    Recording::new(RATE, 1, sound).unwrap()
}
