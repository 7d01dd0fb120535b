//! The cross-fade between tape and pulses. The tape's gain falls as the first pulse of a run rises, and rises
//! as the last one falls.

use crate::Setup;
use crate::dsp::cosine::CosineTable;

/// The shortest fade. A faster one would be heard as a click.
pub const SHORTEST_FADE_SECONDS: f64 = 0.001;

/// The start and the length of a fade, in output samples.
#[derive(Clone, Copy)]
pub struct Fade {
    pub time: f64,
    pub length: f64,
}

pub struct Crossfade {
    cosine: CosineTable,
    shortest_samples: f64,
    /// How far the fade has come, from 0 (all tape) to 1 (all pulses).
    progress: f32,
    /// The change of `progress` in each sample.
    step: f32,
    /// When the next fade starts, and its step.
    turn: Option<(f64, f32)>,
    gains: Vec<f32>,
}

impl Crossfade {
    pub fn new(setup: &Setup) -> Self {
        let (shortest_samples, gains) = (SHORTEST_FADE_SECONDS * setup.rate, vec![0.0; setup.tick_samples()]);
        Self { cosine: CosineTable::new(), shortest_samples, progress: 0.0, step: -1.0, turn: None, gains }
    }

    pub fn reset(&mut self) {
        self.progress = 0.0;
        self.step = -1.0;
        self.turn = None;
    }

    pub fn is_toward_pulses(&self) -> bool {
        self.turn.map_or(self.step, |(_, step)| step) > 0.0
    }

    /// Starts a fade the other way. Gives the fade as it will be made.
    pub fn turn(&mut self, fade: Fade) -> Fade {
        let (length, sign) = (fade.length.max(self.shortest_samples), if self.is_toward_pulses() { -1.0 } else { 1.0 });
        self.turn = Some((fade.time, sign / length as f32));
        Fade { length, ..fade }
    }

    /// The tape's gains for the tick from `time`, or `None` if the tape is silent throughout.
    pub fn next(&mut self, time: i64) -> Option<&[f32]> {
        if self.turn.is_none() && self.progress == self.step.signum().max(0.0) {
            self.gains.fill(1.0);
            return (self.progress == 0.0).then_some(&self.gains);
        }
        for (time, gain) in (time..).zip(&mut self.gains) {
            if let Some((_, step)) = self.turn.take_if(|(start, _)| time as f64 > *start) {
                self.step = step;
            }
            self.progress = (self.progress + self.step).clamp(0.0, 1.0);
            *gain = self.cosine.fall(self.progress);
        }
        Some(&self.gains)
    }
}
