//! A gate before the engine and a limiter after it. Neither adds delay.

use super::RATE;

/// The gate opens in the first of these seconds, and closes in the second.
const GATE_SECONDS: [f32; 2] = [0.001, 0.08];
/// It stays open over the stops within a word.
const HOLD_SAMPLES: u32 = RATE / 5;
/// Once open, it stays so down to this share of the threshold.
const HYSTERESIS: f32 = 0.5;
/// −1 dB, which leaves room for the peaks that a resampler or a codec makes.
const CEILING: f32 = 0.89;
/// The limiter keeps its gain for longer than a pitch period, or it would bend each pulse anew.
const LIMIT_HOLD_SAMPLES: u32 = RATE / 40;
const RELEASE_SECONDS: f32 = 0.15;

#[derive(Default)]
pub struct Gate {
    /// How far it is closed, from 0 to 1.
    closed: f32,
    held: u32,
}

impl Gate {
    pub fn process(&mut self, threshold_db: Option<f32>, voice: &mut [f32]) {
        if threshold_db.is_none() && self.closed == 0.0 {
            return;
        }
        let threshold = threshold_db.map_or(0.0, |db| 10_f32.powf(db / 20.0));
        let [opening, closing] = GATE_SECONDS.map(|seconds| (seconds * RATE as f32).recip());
        for sample in voice {
            let needed = if self.held > 0 { HYSTERESIS * threshold } else { threshold };
            self.held = if sample.abs() >= needed { HOLD_SAMPLES } else { self.held.saturating_sub(1) };
            self.closed = (self.closed + if self.held > 0 { -opening } else { closing }).clamp(0.0, 1.0);
            *sample *= (1.0 - self.closed).powi(2);
        }
    }
}

#[derive(Default)]
pub struct Limiter {
    /// The recent peak, while that is above the ceiling.
    peak: f32,
    held: u32,
}

impl Limiter {
    pub fn process(&mut self, [left, right]: &mut [&mut [f32]; 2]) {
        for (left, right) in left.iter_mut().zip(right.iter_mut()) {
            let size = left.abs().max(right.abs());
            self.held = if size > 0.95 * self.peak { LIMIT_HOLD_SAMPLES } else { self.held.saturating_sub(1) };
            let kept = if self.held > 0 { 1.0 } else { 1.0 - (RELEASE_SECONDS * RATE as f32).recip() };
            self.peak = (kept * self.peak).max(size).max(CEILING);
            *left *= CEILING / self.peak;
            *right *= CEILING / self.peak;
        }
    }
}
