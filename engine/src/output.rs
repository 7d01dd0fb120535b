//! Mix, Gain and Bypass: two gains, one for the changed voice and one for the original, that move without a click.

use crate::dsp::glide::Glide;
use crate::{Settings, Setup};

/// Two smoothings in a row, so that a fade also starts gently.
const FADE_SECONDS: f64 = 0.003;

pub struct Output {
    pace: f32,
    /// Wet and dry.
    glides: [[Glide; 2]; 2],
    ramps: [(f32, f32); 2],
}

impl Output {
    pub fn new(setup: &Setup) -> Self {
        Self { pace: setup.pace(FADE_SECONDS), glides: Default::default(), ramps: Default::default() }
    }

    pub fn reset(&mut self) {
        self.glides = Default::default();
    }

    /// Moves on to the next tick.
    pub fn next(&mut self, settings: &Settings) {
        let (gain, wet) = (10_f32.powf(settings.gain / 20.0), settings.mix / 100.0);
        let targets = if settings.bypass { [0.0, 1.0] } else { [gain * wet, gain * (1.0 - wet)] };
        for (([first, second], ramp), target) in self.glides.iter_mut().zip(&mut self.ramps).zip(targets) {
            let from = second.value();
            let to = second.next(first.next(target, self.pace), self.pace);
            *ramp = (from.unwrap_or(to), to);
        }
    }

    /// Mixes one channel of the tick into `wet`. `dry` may be left out where its gain is zero.
    pub fn mix(&self, wet: &mut [f32], dry: Option<&[f32]>) {
        if self.ramps == [(1.0, 1.0), (0.0, 0.0)] {
            return;
        }
        let step = (wet.len() as f32).recip();
        for (index, wet) in wet.iter_mut().enumerate() {
            let [wet_gain, dry_gain] = self.ramps.map(|(from, to)| from + (to - from) * step * (index + 1) as f32);
            *wet = *wet * wet_gain + dry.map_or(0.0, |dry| dry[index]) * dry_gain;
        }
    }
}
