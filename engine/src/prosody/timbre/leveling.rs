//! Brings each syllable toward the level of the recent ones. It scales only pulses, so plosives and pauses are spared.

use crate::Setup;
use crate::analysis::Frames;
use crate::dsp::decibels::amplitude;
use crate::dsp::glide::Glide;
use crate::dsp::vector::TINY;

/// A syllable's level is its peak within this many frames behind and ahead, so that its edges are not lifted.
const BEHIND_FRAMES: i64 = 20;
const AHEAD_FRAMES: i64 = 10;
/// How many frames are averaged for a level: a period of the lowest voice.
const SMOOTHED_FRAMES: usize = 5;
/// The level aimed at is the mean over about this much voiced sound.
const MEAN_SECONDS: f32 = 3.0;
/// The most that a syllable is raised or lowered.
const MOST_DB: f32 = 12.0;
/// The time constant of the gain.
const GAIN_SECONDS: f64 = 0.01;

#[derive(Clone, Copy, Default)]
pub struct Leveling {
    /// The number of the frame that was last measured, and the gain that would bring it to the mean.
    frame: i64,
    wanted_db: f32,
    mean_db: f32,
    voiced_seconds: f32,
    gain_db: Glide,
}

impl Leveling {
    /// The gain at source `position`. `amount` is from 0 to 1.
    pub fn next(&mut self, setup: &Setup, frames: &Frames, position: f64, amount: f32) -> f32 {
        if amount == 0.0 && self.gain_db.value().is_none_or(|gain| gain == 0.0) {
            return 1.0;
        }
        let frame = frames.number_at(position);
        if std::mem::replace(&mut self.frame, frame) != frame {
            self.measure(frames, frames.hop_seconds(setup.rate));
        }
        amplitude(self.gain_db.next(amount * self.wanted_db, setup.pace(GAIN_SECONDS)))
    }

    fn measure(&mut self, frames: &Frames, hop_seconds: f32) {
        let powers: [f32; (BEHIND_FRAMES + AHEAD_FRAMES) as usize] = std::array::from_fn(|index| {
            let frame = frames.get(self.frame - BEHIND_FRAMES + index as i64);
            if frame.is_voiced() { frame.power } else { 0.0 }
        });
        let peak = powers.windows(SMOOTHED_FRAMES).map(|powers| powers.iter().sum()).fold(0.0, f32::max);
        if peak > TINY {
            let (level_db, here) = (10.0 * peak.log10(), frames.get(self.frame));
            if here.is_voiced() && !here.faint {
                self.voiced_seconds = (self.voiced_seconds + hop_seconds).min(MEAN_SECONDS);
                self.mean_db += (level_db - self.mean_db) * hop_seconds / self.voiced_seconds;
            }
            self.wanted_db =
                if self.voiced_seconds > 0.0 { (self.mean_db - level_db).clamp(-MOST_DB, MOST_DB) } else { 0.0 };
        }
    }
}
