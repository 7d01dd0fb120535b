//! Keeps the pulses on those of the original voice, where Mix blends the two at one pitch.
//!
//! Pulses run at the source's rate but not in its phase, so each syllable would meet the original at a chance delay,
//! and some would cancel.

/// Pulses that are out of step are eased into it by this share of a period each: 9 cents out of tune.
pub const ALIGNING: f64 = 0.005;
/// This near, as a share of the period, they are in step.
pub const ALIGNED: f64 = 0.03;
/// The share of its error that a pulse in step makes up. More overshoots where the source's period is predicted.
const GAIN: f64 = 0.7;

/// How a run's latest pulse lies against the original's.
#[derive(Clone, Copy, PartialEq)]
pub enum Lock {
    /// It is the first, which is in step with the tape. The next may leap, as a voice's first period is uneven anyway.
    Opening,
    Free,
    Held,
}

impl Lock {
    /// How many samples later the next pulse must come if it would be `early` by so many, and how it then lies.
    pub fn next(self, early: f64, period: f64) -> (f64, Self) {
        match self {
            Self::Opening => (early, Self::Held),
            Self::Free if early.abs() > ALIGNED * period => ((ALIGNING * period).copysign(early), Self::Free),
            Self::Free | Self::Held => (GAIN * early, Self::Held),
        }
    }
}

/// The original voice, as Mix adds it to the changed one.
#[derive(Clone, Copy)]
pub enum Original {
    /// Not at all.
    Unheard,
    /// As the input is.
    Copied,
    /// At a new rate, as pulses of which the latest has this time.
    Pulsed(f64),
}
