//! Keeps a run's marks on the closures: gently as a rule, and by leaps when they have clearly lost them.

use std::f32::consts::TAU;
use std::ops::Range;

use super::closure::Closure;
use crate::dsp::share::share_of;

/// The most that a mark is moved toward the closure, as a share of the period.
const STEERING: f64 = 0.01;
/// The strength at which a closure is believed, if it is where the last few were.
const CLEAR_STRENGTH: f64 = 0.3;
/// The further strength that it needs for each period by which it is elsewhere.
const SURPRISE_STRENGTH: f64 = 3.0;
/// Between these likenesses of one period to the last, that need sets in. In creak a closure may be anywhere.
const IRREGULAR: Range<f32> = 0.5..0.8;
/// Below this certainty, the last few closures say nothing.
const KNOWN_CERTAINTY: f32 = 0.125;
/// The weight of the newest closure among the last few.
const DRIFT_PACE: f32 = 0.4;
/// Marks leap once the closures are this share of a period away.
const SLIP_SHARE: f32 = 0.12;
/// No leap is longer, as a share of the period. Several short ones splash less than one long one.
const MOST_SLIP: f32 = 0.08;
/// The certainty that a leap needs. Each leap is a small break in the sound.
const SLIP_CERTAINTY: f32 = 0.4;
/// The share of a certain error that is corrected in one period.
const STEERING_GAIN: f32 = 0.25;
/// Above this pitch a period has too few harmonics to show its closure, and a room moves what seems to be one. There
/// marks never leap, which would click, and are steered more slowly the higher the note.
const SURE_HZ: f64 = 450.0;
/// A match below this likeness has missed the pulse, if a closure of this strength lies this share of a period from it.
const MISSED_LIKENESS: f32 = 0.5;
const MISSED_STRENGTH: f32 = 0.5;
const MISSED_SHARE: f64 = 0.04;
/// The most that a missed period is taken to be longer or shorter than it was matched, as a share of it.
const MOST_STRETCH: f64 = 0.3;

/// The step from one mark to the next, as their waveforms were matched.
pub struct Step {
    /// The step's length in input samples, and the pitch that this gives.
    pub period: f64,
    pub hertz: f64,
    /// How well the waveforms match, up to 1.
    pub likeness: f32,
    /// The voice has grown much louder during the step.
    pub swells: bool,
    /// The distance from the step's first mark to that mark's closure, in input samples.
    pub last_offset: f64,
}

impl Step {
    /// The steering and the leap that put the mark right on `closure`, if it must go there at once.
    fn onto(&self, closure: &Closure) -> Option<(f64, f64)> {
        let is_away = |offset: f64, share: f64| offset.abs() > share * self.period;
        // The pitch often falls by a fifth in a syllable's first periods. That is more than the match searches, and
        // sooner than the tracker can tell. So the period is taken from closure to closure.
        if self.likeness < MISSED_LIKENESS
            && closure.strength > MISSED_STRENGTH
            && is_away(closure.offset, MISSED_SHARE)
        {
            let leap = if is_away(self.last_offset, MISSED_SHARE) { self.last_offset } else { 0.0 };
            let stretch = closure.offset - leap;
            return Some(if is_away(stretch, MOST_STRETCH) { (0.0, closure.offset) } else { (stretch, leap) });
        }
        // What came before a swell is too faint for a leap to splash.
        let is_clear = f64::from(closure.strength) > CLEAR_STRENGTH;
        (self.swells && is_clear && is_away(closure.offset, MOST_SLIP.into())).then_some((0.0, closure.offset))
    }
}

#[derive(Clone, Copy, Default)]
pub struct Steering {
    /// Where the closures have lately been, from the marks, as a point in the circle of one period.
    drift: [f32; 2],
}

impl Steering {
    /// A clear closure is believed. Otherwise it is where the last few were.
    pub fn closure_offset(&self, closure: &Closure, period: f64, slip: f64, likeness: f32) -> f64 {
        let usual = f64::from(self.drift[1].atan2(self.drift[0]) / TAU) * period;
        let found = closure.offset - slip;
        let found = found - period * (found / period).round();
        let regularity = f64::from(share_of(likeness, IRREGULAR));
        let needed = CLEAR_STRENGTH + regularity * SURPRISE_STRENGTH * ((found - usual) / period).abs();
        if f64::from(closure.strength) > needed {
            found
        } else if self.drift[0].hypot(self.drift[1]) > KNOWN_CERTAINTY {
            usual
        } else {
            0.0
        }
    }

    /// How far to steer the mark, and how far it must leap because the closures have clearly been elsewhere.
    ///
    /// Steering counts toward the period, and so toward the pitch. A leap does not.
    pub fn correction(&mut self, closure: &Closure, step: &Step) -> (f64, f64) {
        let (period, may_leap, pace) = (step.period, step.hertz <= SURE_HZ, (SURE_HZ / step.hertz).min(1.0).powi(2));
        if may_leap && let Some(correction) = step.onto(closure) {
            *self = Self::default();
            return correction;
        }
        let (sine, cosine) = (TAU * (closure.offset / period) as f32).sin_cos();
        for (drift, now) in self.drift.iter_mut().zip([cosine, sine]) {
            *drift += DRIFT_PACE * pace as f32 * (closure.strength * now - *drift);
        }
        let (share, certainty) = (self.drift[1].atan2(self.drift[0]) / TAU, self.drift[0].hypot(self.drift[1]));
        if may_leap && share.abs() > SLIP_SHARE && certainty > SLIP_CERTAINTY {
            let slip = share.clamp(-MOST_SLIP, MOST_SLIP);
            let (sine, cosine) = (TAU * (share - slip)).sin_cos();
            self.drift = [certainty * cosine, certainty * sine];
            return (0.0, f64::from(slip) * period);
        }
        (f64::from(STEERING_GAIN * certainty * share).clamp(-STEERING, STEERING) * pace * period, 0.0)
    }
}
