//! A gate before the engine and a limiter after it. Neither adds delay.

use super::format::RATE;

/// The time in which the gate opens. Longer would swallow the start of a word.
const GATE_ATTACK_SECONDS: f32 = 0.001;
/// The time in which the gate closes. Shorter would cut off the end of a word.
const GATE_RELEASE_SECONDS: f32 = 0.08;
/// The gate stays open this long after the last loud sample, which spans the stops within a word: 200 ms.
const GATE_HOLD_SAMPLES: u32 = RATE / 5;
/// An open gate stays open down to this share of the threshold's amplitude.
const GATE_HYSTERESIS_SHARE: f32 = 0.5;

/// The limiter's ceiling: −1 dBFS, which leaves room for the peaks that a resampler or a codec makes.
const CEILING_AMPLITUDE: f32 = 0.89;
/// The limiter holds its gain for 25 ms. Less than a pitch period would bend each pulse anew.
const LIMIT_HOLD_SAMPLES: u32 = RATE / 40;
/// A sample above this share of the recent peak starts the hold again.
const LIMIT_RETRIGGER_SHARE: f32 = 0.95;
/// The time constant in which the limiter's gain recovers after the hold.
const LIMIT_RELEASE_SECONDS: f32 = 0.15;

#[derive(Default)]
pub struct Gate {
    /// How far the gate is closed, from 0 to 1.
    closed: f32,
    /// The samples of the hold that are left.
    held: u32,
}

impl Gate {
    pub fn process(&mut self, threshold_db: Option<f32>, voice: &mut [f32]) {
        if threshold_db.is_none() && self.closed == 0.0 {
            return;
        }
        let threshold = threshold_db.map_or(0.0, |db| 10_f32.powf(db / 20.0));
        let [opening, closing] =
            [GATE_ATTACK_SECONDS, GATE_RELEASE_SECONDS].map(|seconds| (seconds * RATE as f32).recip());
        for sample in voice {
            let needed = if self.held > 0 { GATE_HYSTERESIS_SHARE * threshold } else { threshold };
            self.held = if sample.abs() >= needed { GATE_HOLD_SAMPLES } else { self.held.saturating_sub(1) };
            self.closed = (self.closed + if self.held > 0 { -opening } else { closing }).clamp(0.0, 1.0);
            *sample *= (1.0 - self.closed).powi(2);
        }
    }
}

#[derive(Default)]
pub struct Limiter {
    /// The recent peak, or the ceiling if that is higher.
    peak: f32,
    /// The samples of the hold that are left.
    held: u32,
}

impl Limiter {
    pub fn process(&mut self, [left, right]: &mut [&mut [f32]; 2]) {
        for (left, right) in left.iter_mut().zip(right.iter_mut()) {
            let amplitude = left.abs().max(right.abs());
            self.held = if amplitude > LIMIT_RETRIGGER_SHARE * self.peak {
                LIMIT_HOLD_SAMPLES
            } else {
                self.held.saturating_sub(1)
            };
            let kept = if self.held > 0 { 1.0 } else { 1.0 - (LIMIT_RELEASE_SECONDS * RATE as f32).recip() };
            self.peak = (kept * self.peak).max(amplitude).max(CEILING_AMPLITUDE);
            *left *= CEILING_AMPLITUDE / self.peak;
            *right *= CEILING_AMPLITUDE / self.peak;
        }
    }
}
