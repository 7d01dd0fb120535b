//! Loudness against the voice's own peaks and its own background, so that the recording level does not matter.

use super::frames::Frame;
use super::pitch::evidence::Levels;
use crate::dsp::vector::{TINY, dot, energy};

/// How fast a loud syllable is forgotten.
const PEAK_FALL_DB_PER_SECOND: f32 = 3.0;
/// A frame is faint below −35 dB from the peak, which is under the weak fricatives.
const FAINT_POWER_RATIO: f32 = 3e-4;
/// The background is the lowest level of the last one to two of these spans.
const FLOOR_SECONDS: f32 = 0.8;
/// A frame is background up to +6 dB over the lowest level: steady noise strays that far.
const BACKGROUND_POWER_RATIO: f32 = 4.0;
/// Background is faint below −20 dB from the peak: a steady tone so weak is hum, and not a held note.
const HUM_POWER_RATIO: f32 = 0.01;
/// How many frames are averaged for the level: a whole period of the lowest voice.
const LEVEL_FRAMES: usize = 5;

#[derive(Clone, Copy)]
pub struct Activity {
    /// The factor that brings the power of the first difference to what it would be at 16 kHz.
    edge_scale: f32,
    /// The factor by which `peak` falls in each frame.
    peak_fall: f32,
    floor_frames: u32,
    /// The powers of the last few frames, the newest first.
    powers: [f32; LEVEL_FRAMES],
    peak: f32,
    /// The lowest levels of the present span and of the one before.
    floors: [f32; 2],
    /// How many frames the present span has lasted.
    floor_age: u32,
}

impl Activity {
    pub fn new(hop_seconds: f32, rate: f64) -> Self {
        Self {
            edge_scale: (rate as f32 / 16_000.0).powi(2),
            peak_fall: 10_f32.powf(-0.1 * PEAK_FALL_DB_PER_SECOND * hop_seconds),
            floor_frames: (FLOOR_SECONDS / hop_seconds) as u32,
            powers: [0.0; LEVEL_FRAMES],
            peak: TINY,
            floors: [f32::MAX; 2],
            floor_age: 0,
        }
    }

    pub fn reset(&mut self) {
        *self = Self { powers: [0.0; LEVEL_FRAMES], peak: TINY, floors: [f32::MAX; 2], floor_age: 0, ..*self };
    }

    /// The power of the loudest recent syllable.
    pub fn peak(&self) -> f32 {
        self.peak
    }

    /// The mean power of the last few frames.
    fn level(&self) -> f32 {
        self.powers.iter().sum::<f32>() / LEVEL_FRAMES as f32 + TINY
    }

    /// Takes one hop of the speech band, and gives its frame, as yet without a pitch.
    pub fn process(&mut self, samples: &[f32]) -> (Frame, Levels) {
        let energy = energy(samples);
        let power = energy / samples.len() as f32;
        self.powers.rotate_right(1);
        self.powers[0] = power;
        let level = self.level();
        // The peak is held at full scale, so that a blast does not make the voice after it seem faint.
        self.peak = level.max(self.peak * self.peak_fall).min(1.0);

        self.floor_age += 1;
        if self.floor_age >= self.floor_frames {
            self.floors = [f32::MAX, self.floors[0]];
            self.floor_age = 0;
        }
        if self.powers[LEVEL_FRAMES - 1] > 0.0 {
            self.floors[0] = self.floors[0].min(level);
        }
        let floor = self.floors[0].min(self.floors[1]).min(level);
        let background = level / BACKGROUND_POWER_RATIO < floor;
        let faint = level < self.peak * if background { HUM_POWER_RATIO } else { FAINT_POWER_RATIO };
        // The energy of the first difference, from the autocorrelation at lags 0 and 1.
        let edge = 2.0 * (energy - dot(samples, &samples[1..])) - samples[0].powi(2);
        let edge = (edge - samples[samples.len() - 1].powi(2)).max(0.0) * self.edge_scale / samples.len() as f32;
        (Frame { power, faint, background, ..Frame::default() }, Levels { power, edge, level, peak: self.peak, floor })
    }
}
