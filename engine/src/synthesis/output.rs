//! Mix, Gain, Bypass and the power curve: gains for the changed voice and the original, which move without a click.

use crate::dsp::decibels::amplitude;
use crate::dsp::glide::Glide;
use crate::{Settings, Setup};

/// The time constant of each of a gain's two smoothings. They run in a row, so that a fade also starts gently.
const FADE_SECONDS: f64 = 0.003;

/// A gain at the start and the end of a tick.
#[derive(Clone, Copy, Default)]
struct Fade {
    glides: [Glide; 2],
    from: f32,
    to: f32,
}

impl Fade {
    fn next(&mut self, target: f32, pace: f32) {
        let [first, second] = &mut self.glides;
        let from = second.value();
        self.to = second.next(first.next(target, pace), pace);
        self.from = from.unwrap_or(self.to);
    }

    fn stays_at(&self, gain: f32) -> bool {
        self.from == gain && self.to == gain
    }

    fn gains(self, length: usize) -> impl Iterator<Item = f32> {
        let step = (self.to - self.from) / length as f32;
        (1..).map(move |index: i32| self.from + step * index as f32)
    }
}

pub struct Output {
    pace: f32,
    wet: Fade,
    dry: Fade,
    /// How far every channel plays the left one. At 1, the right channel is a guide and is not heard.
    left_only: Fade,
}

impl Output {
    pub fn new(setup: &Setup) -> Self {
        Self { pace: setup.pace(FADE_SECONDS), wet: Fade::default(), dry: Fade::default(), left_only: Fade::default() }
    }

    pub fn reset(&mut self) {
        self.wet = Default::default();
        self.dry = Default::default();
        self.left_only = Default::default();
    }

    /// Moves on to the next tick.
    pub fn next(&mut self, settings: &Settings, power_db: f32) {
        let (gain, share) = (amplitude(settings.gain), settings.mix / 100.0);
        let (wet, dry) =
            if settings.bypass { (0.0, 1.0) } else { (gain * share * amplitude(power_db), gain * (1.0 - share)) };
        self.wet.next(wet, self.pace);
        self.dry.next(dry, self.pace);
        self.left_only.next(f32::from(settings.is_guided() && !settings.bypass), self.pace);
    }

    /// Whether only the left channel of this tick will be heard.
    pub fn is_left_only(&self) -> bool {
        self.left_only.stays_at(1.0)
    }

    /// Mixes the tick in `wet` with each channel's `dry`, which is asked for only if it is heard.
    pub fn mix<'a>(&self, wet: &mut [Vec<f32>], dry: impl Fn(usize) -> &'a [f32]) {
        let length = wet[0].len();
        for (channel, wet) in wet.iter_mut().enumerate() {
            if !self.wet.stays_at(1.0) {
                wet.iter_mut().zip(self.wet.gains(length)).for_each(|(wet, gain)| *wet *= gain);
            }
            if !self.dry.stays_at(0.0) {
                wet.iter_mut()
                    .zip(dry(channel))
                    .zip(self.dry.gains(length))
                    .for_each(|((wet, dry), gain)| *wet += dry * gain);
            }
        }
        if let [left, others @ ..] = wet
            && !self.left_only.stays_at(0.0)
        {
            for other in others {
                for ((other, left), share) in other.iter_mut().zip(&*left).zip(self.left_only.gains(length)) {
                    *other = *other * (1.0 - share) + left * share;
                }
            }
        }
    }
}
