//! Keeps a run's marks on the closures: gently as a rule, and by leaps when they have clearly lost them.
//!
//! Single closures jitter, so their offsets from the marks are averaged as phasors, with one turn for a period and the
//! closure's strength for a length. That mean is the *drift*. Its angle says where the closures lie, and its length is
//! the *certainty*. A mark is *steered* by a small part of the drift, which changes its period and so the pitch. A
//! *leap* moves the mark within its waveform and leaves the period as it is; the synthesis makes the same leap.

use std::f32::consts::TAU;
use std::ops::Range;

use super::closure::Closure;
use crate::dsp::fft::Complex;
use crate::dsp::share::share_of;

/// The most that a mark is steered toward the closure.
const MOST_STEERING_PERIODS: f64 = 0.01;
/// The strength at which a closure is believed, if it is where the last few were.
const CLEAR_STRENGTH: f64 = 0.3;
/// The further strength that a closure needs for each period of its distance from where the last few were.
const SURPRISE_STRENGTH: f64 = 3.0;
/// The correlations between periods over which `SURPRISE_STRENGTH` sets in. In creak a closure may be anywhere.
const REGULAR_CORRELATION: Range<f32> = 0.5..0.8;
/// Below this certainty, the last few closures say nothing.
const KNOWN_CERTAINTY: f32 = 0.125;
/// The weight of the newest closure among the last few.
const DRIFT_PACE: f32 = 0.4;
/// Marks leap once the closures are this far away.
const LEAP_DRIFT_PERIODS: f32 = 0.12;
/// The longest leap that the drift causes. Several short ones splash less than one long one.
const MOST_LEAP_PERIODS: f32 = 0.08;
/// The certainty that a leap needs. Each leap is a small break in the sound.
const LEAP_CERTAINTY: f32 = 0.4;
/// The share of a certain error that is corrected in one period.
const STEERING_GAIN: f32 = 0.25;
/// Above this pitch a period has too few harmonics to show its closure, and a room moves what seems to be one. There
/// marks never leap, which would click, and are steered more slowly the higher the note.
const SURE_HZ: f64 = 450.0;
/// A match with less correlation may have missed the pulse. It has, if a strong closure lies away from it.
const MISSED_CORRELATION: f32 = 0.5;
/// The strength that a closure needs to show a missed match.
const MISSED_STRENGTH: f32 = 0.5;
/// The distance from the match that a closure needs to show a missed match.
const MISSED_PERIODS: f64 = 0.04;
/// The most by which a missed period is taken to be longer or shorter than it was matched.
const MOST_STRETCH_PERIODS: f64 = 0.3;

/// The step from one mark to the next, as their waveforms were matched.
pub struct Step {
    /// The step's length in input samples, and the pitch that this gives.
    pub period: f64,
    pub hertz: f64,
    /// The correlation of the two waveforms, up to 1.
    pub correlation: f32,
    /// Whether the voice has grown much louder during the step.
    pub swells: bool,
    /// The distance from the step's first mark to that mark's closure, in input samples.
    pub last_offset: f64,
}

/// How far a matched mark is moved toward its closure, in input samples.
pub struct Shift {
    /// The part that counts toward the period, and so toward the pitch.
    pub steer: f64,
    /// The part that leaves the period as it is.
    pub leap: f64,
}

impl Shift {
    fn leap(leap: f64) -> Self {
        Self { steer: 0.0, leap }
    }
}

impl Step {
    /// The shift that puts the mark right on `closure`, if it must go there at once.
    fn onto(&self, closure: &Closure) -> Option<Shift> {
        let is_away = |offset: f64, share: f64| offset.abs() > share * self.period;
        // The pitch often falls by a fifth in a syllable's first periods. That is more than the match searches, and
        // sooner than the tracker can tell. So the period is taken from closure to closure.
        if self.correlation < MISSED_CORRELATION
            && closure.strength > MISSED_STRENGTH
            && is_away(closure.offset, MISSED_PERIODS)
        {
            let leap = if is_away(self.last_offset, MISSED_PERIODS) { self.last_offset } else { 0.0 };
            let stretch = closure.offset - leap;
            return Some(if is_away(stretch, MOST_STRETCH_PERIODS) {
                Shift::leap(closure.offset)
            } else {
                Shift { steer: stretch, leap }
            });
        }
        // What came before a swell is too faint for a leap to splash.
        let is_clear = f64::from(closure.strength) > CLEAR_STRENGTH;
        (self.swells && is_clear && is_away(closure.offset, MOST_LEAP_PERIODS.into()))
            .then_some(Shift::leap(closure.offset))
    }
}

#[derive(Clone, Copy, Default)]
pub struct Steering {
    /// Where the closures have lately been, from the marks, as a point in the circle of one period.
    drift: Complex,
}

impl Steering {
    /// The distance to the closure from a matched mark that has made this `leap`, in input samples. A clear `closure`
    /// is believed. Otherwise the closure is taken to be where the last few were.
    pub fn closure_offset(&self, closure: &Closure, period: f64, leap: f64, correlation: f32) -> f64 {
        let usual = f64::from(self.drift.arg() / TAU) * period;
        let found = closure.offset - leap;
        let found = found - period * (found / period).round();
        let regularity = f64::from(share_of(correlation, REGULAR_CORRELATION));
        let needed = CLEAR_STRENGTH + regularity * SURPRISE_STRENGTH * ((found - usual) / period).abs();
        if f64::from(closure.strength) > needed {
            found
        } else if self.drift.norm() > KNOWN_CERTAINTY {
            usual
        } else {
            0.0
        }
    }

    /// Takes the `closure` found at the end of `step` into the drift, and tells how far to move that mark.
    pub fn shift(&mut self, closure: &Closure, step: &Step) -> Shift {
        let (period, may_leap, pace) = (step.period, step.hertz <= SURE_HZ, (SURE_HZ / step.hertz).min(1.0).powi(2));
        if may_leap && let Some(shift) = step.onto(closure) {
            *self = Self::default();
            return shift;
        }
        let (sine, cosine) = (TAU * (closure.offset / period) as f32).sin_cos();
        self.drift += (Complex::new(cosine, sine) * closure.strength - self.drift) * (DRIFT_PACE * pace as f32);
        let (share, certainty) = (self.drift.arg() / TAU, self.drift.norm());
        if may_leap && share.abs() > LEAP_DRIFT_PERIODS && certainty > LEAP_CERTAINTY {
            let leap = share.clamp(-MOST_LEAP_PERIODS, MOST_LEAP_PERIODS);
            let (sine, cosine) = (TAU * (share - leap)).sin_cos();
            self.drift = Complex::new(certainty * cosine, certainty * sine);
            return Shift::leap(f64::from(leap) * period);
        }
        let steer = f64::from(STEERING_GAIN * certainty * share).clamp(-MOST_STEERING_PERIODS, MOST_STEERING_PERIODS)
            * pace
            * period;
        Shift { steer, leap: 0.0 }
    }
}
