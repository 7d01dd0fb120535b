//! Keeps a run's marks on the closures: gently as a rule, and by a leap when they have clearly lost them.

use std::f32::consts::TAU;

use super::closure::Closure;

/// The most that a mark is moved toward the closure, as a share of the period.
const STEERING: f64 = 0.01;
/// The strength at which a closure is believed, if it is where the last few were.
const CLEAR_STRENGTH: f64 = 0.3;
/// The further strength that it needs for each period by which it is elsewhere.
const SURPRISE_STRENGTH: f64 = 3.0;
/// Below this certainty, the last few closures say nothing.
const KNOWN_CERTAINTY: f32 = 0.125;
/// The weight of the newest closure among the last few.
const DRIFT_PACE: f32 = 0.4;
/// Marks leap once the closures are this share of a period away.
const SLIP_SHARE: f32 = 0.15;
/// The certainty that a leap needs. Each leap is a small break in the sound.
const SLIP_CERTAINTY: f32 = 0.4;
/// The share of a certain error that is corrected in one period.
const STEERING_GAIN: f32 = 0.25;

#[derive(Clone, Copy, Default)]
pub struct Steering {
    /// Where the closures have lately been, from the marks, as a point in the circle of one period.
    drift: [f32; 2],
}

impl Steering {
    /// A clear closure is believed. Otherwise it is where the last few were.
    pub fn closure_offset(&self, closure: &Closure, period: f64, slip: f64) -> f64 {
        let usual = f64::from(self.drift[1].atan2(self.drift[0]) / TAU) * period;
        let found = closure.offset - slip;
        let found = found - period * (found / period).round();
        let needed = CLEAR_STRENGTH + SURPRISE_STRENGTH * ((found - usual) / period).abs();
        if f64::from(closure.strength) > needed {
            found
        } else if self.drift[0].hypot(self.drift[1]) > KNOWN_CERTAINTY {
            usual
        } else {
            0.0
        }
    }

    /// How far to steer the mark, and how far it must leap because the closures have clearly been elsewhere.
    pub fn correction(&mut self, closure: &Closure, period: f64) -> (f64, f64) {
        let (sine, cosine) = (TAU * (closure.offset / period) as f32).sin_cos();
        for (drift, now) in self.drift.iter_mut().zip([cosine, sine]) {
            *drift += DRIFT_PACE * (closure.strength * now - *drift);
        }
        let (share, certainty) = (self.drift[1].atan2(self.drift[0]) / TAU, self.drift[0].hypot(self.drift[1]));
        if share.abs() > SLIP_SHARE && certainty > SLIP_CERTAINTY {
            self.drift = [certainty, 0.0];
            return (0.0, f64::from(share) * period);
        }
        (f64::from(STEERING_GAIN * certainty * share).clamp(-STEERING, STEERING) * period, 0.0)
    }
}
