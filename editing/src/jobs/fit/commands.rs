//! The commands of Fujisaki's model, and their responses in log pitch.

use epiglot_engine::internal::{ACCENT_CEILING, ACCENT_RATE, PHRASE_RATE, accent_response, phrase_response};
use serde::{Deserialize, Serialize};

/// After this many time constants, a response is within a cent of its end.
const SETTLING_TIME_CONSTANTS: f64 = 12.0;

/// The two second-order filters that turn commands into movements of pitch.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Filters {
    /// The phrase filter's natural frequency: Fujisaki's α.
    pub phrase_rate_per_s: f64,
    /// The accent filter's natural frequency: Fujisaki's β.
    pub accent_rate_per_s: f64,
    /// Where the response to an accent's step stops, as a share of its amplitude: Fujisaki's γ.
    pub accent_ceiling: f64,
}

impl Filters {
    /// The filters of the engine's own Phrase and Accent, which every fit uses.
    pub(super) const USUAL: Self =
        Self { phrase_rate_per_s: PHRASE_RATE, accent_rate_per_s: ACCENT_RATE, accent_ceiling: ACCENT_CEILING };

    /// The response to a phrase command of unit amplitude, `since_seconds` after it.
    pub(super) fn phrase(&self, since_seconds: f64) -> f64 {
        phrase_response(self.phrase_rate_per_s, self.phrase_rate_per_s * since_seconds.max(0.0))
    }

    /// The response to an accent's step of unit amplitude, `since_seconds` after it.
    pub(super) fn step(&self, since_seconds: f64) -> f64 {
        accent_response(self.accent_rate_per_s * since_seconds.max(0.0)).min(self.accent_ceiling)
    }
}

/// A phrase command: an impulse, after which the pitch rises and slowly falls.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Phrase {
    /// When the impulse comes, in seconds.
    pub time_s: f64,
    /// The factor by which the phrase filter's response is added to the natural log of the pitch.
    pub amplitude: f64,
}

/// An accent command: a step up and a step down, between which the pitch is raised.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Accent {
    /// When the step up comes, in seconds.
    pub start_s: f64,
    /// When the step down comes, in seconds.
    pub end_s: f64,
    /// The height of the steps, in the natural log of the pitch.
    pub amplitude: f64,
}

/// A command of either kind.
#[derive(Clone, Copy)]
pub enum Command {
    Phrase(Phrase),
    Accent(Accent),
}

impl Command {
    /// What the command adds to the log pitch at this time.
    pub fn response(&self, filters: &Filters, seconds: f64) -> f64 {
        match self {
            Self::Phrase(phrase) => phrase.amplitude * filters.phrase(seconds - phrase.time_s),
            Self::Accent(accent) => {
                accent.amplitude * (filters.step(seconds - accent.start_s) - filters.step(seconds - accent.end_s))
            }
        }
    }

    /// The seconds at which the command's response starts, and at which it has died away.
    pub fn span(&self, filters: &Filters) -> (f64, f64) {
        match self {
            Self::Phrase(phrase) => {
                (phrase.time_s, phrase.time_s + SETTLING_TIME_CONSTANTS / filters.phrase_rate_per_s)
            }
            Self::Accent(accent) => {
                (accent.start_s, accent.end_s + SETTLING_TIME_CONSTANTS / filters.accent_rate_per_s)
            }
        }
    }
}
