//! Keeps the pulses on those of the original voice, where Mix blends the two at one pitch.
//!
//! Pulses run at the source's rate but not in its phase, so each syllable would meet the original at a chance delay,
//! and some would cancel.

/// The share of a period by which each pulse that is out of step is eased toward it: 9 cents out of tune.
pub const ALIGNING_PERIODS: f64 = 0.005;
/// A pulse this near to one of the original's is in step.
pub const ALIGNED_PERIODS: f64 = 0.03;
/// The share of its error that a pulse in step makes up. More overshoots where the source's period is predicted.
const LOOP_GAIN: f64 = 0.7;

/// How a run's latest pulse lies against the original's.
#[derive(Clone, Copy, PartialEq)]
pub enum Lock {
    /// The run's first pulse, which is in step with the tape. The next may leap, as a voice's first period is uneven
    /// anyway.
    Opening,
    /// Not in step, or not asked to be.
    Free,
    /// In step, and kept there.
    Held,
}

impl Lock {
    /// The delay of the next pulse, which would otherwise be `early` by so many samples, and the lock that it then has.
    pub fn next(self, early: f64, period: f64) -> (f64, Self) {
        match self {
            Self::Opening => (early, Self::Held),
            Self::Free if early.abs() > ALIGNED_PERIODS * period => {
                ((ALIGNING_PERIODS * period).copysign(early), Self::Free)
            }
            Self::Free | Self::Held => (LOOP_GAIN * early, Self::Held),
        }
    }
}

/// The original voice, as Mix adds it to the changed one.
#[derive(Clone, Copy)]
pub enum Original {
    /// The original is not mixed in.
    Unheard,
    /// The original is the input as it is.
    Copied,
    /// The original is made anew at another rate, as pulses of which the latest has this time.
    Pulsed(f64),
}
