//! The commands of Fujisaki's model, and their responses in log pitch.

use epiglot_engine::internal::{ACCENT_CEILING, ACCENT_RATE, PHRASE_RATE, accent_response, phrase_response};
use serde::{Deserialize, Serialize};

/// After this many time constants, a response is within a cent of its end.
const SETTLED: f64 = 12.0;

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Filters {
    pub phrase_rate_per_s: f64,
    pub accent_rate_per_s: f64,
    pub accent_ceiling: f64,
}

impl Filters {
    pub const USUAL: Self =
        Self { phrase_rate_per_s: PHRASE_RATE, accent_rate_per_s: ACCENT_RATE, accent_ceiling: ACCENT_CEILING };

    pub fn phrase(&self, since_seconds: f64) -> f64 {
        phrase_response(self.phrase_rate_per_s, self.phrase_rate_per_s * since_seconds.max(0.0))
    }

    pub fn step(&self, since_seconds: f64) -> f64 {
        accent_response(self.accent_rate_per_s * since_seconds.max(0.0)).min(self.accent_ceiling)
    }
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Phrase {
    pub time_s: f64,
    pub amplitude: f64,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Accent {
    pub start_s: f64,
    pub end_s: f64,
    pub amplitude: f64,
}

#[derive(Clone, Copy)]
pub enum Command {
    Phrase(Phrase),
    Accent(Accent),
}

impl Command {
    pub fn response(&self, filters: &Filters, seconds: f64) -> f64 {
        match self {
            Self::Phrase(phrase) => phrase.amplitude * filters.phrase(seconds - phrase.time_s),
            Self::Accent(accent) => {
                accent.amplitude * (filters.step(seconds - accent.start_s) - filters.step(seconds - accent.end_s))
            }
        }
    }

    /// When its response starts, and when it has died away.
    pub fn span(&self, filters: &Filters) -> (f64, f64) {
        match self {
            Self::Phrase(phrase) => (phrase.time_s, phrase.time_s + SETTLED / filters.phrase_rate_per_s),
            Self::Accent(accent) => (accent.start_s, accent.end_s + SETTLED / filters.accent_rate_per_s),
        }
    }
}
