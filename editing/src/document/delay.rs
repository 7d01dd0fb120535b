//! The whole delay from the voice going in to its coming out.

use epiglot_engine::Setup;
use epiglot_engine::internal::latency_samples;

use crate::edit::Edits;
use crate::take::Trace;

/// The rate at which the engine's latency is worked out. Any would do; at this one it is a whole number of samples.
const SAMPLE_RATE_HZ: f64 = 48_000.0;

/// The delay's parts, each with the words for it and its milliseconds.
pub struct Delay([(&'static str, f32); 4]);

impl Delay {
    /// The present delay. The lag is that of the latest reading in `trace`.
    pub fn new(edits: &Edits, trace: &Trace) -> Self {
        let (settings, host) = (&edits.settings, edits.host);
        let samples = Setup::new(SAMPLE_RATE_HZ, 1, host.latency()).map_or(0, |setup| latency_samples(&setup, 0.0));
        let lag = trace.readings.back().map_or(0.0, |reading| reading.lag_seconds);
        let parts = [
            ("in the engine", (samples as f64 / SAMPLE_RATE_HZ) as f32),
            ("for Look Ahead", edits.early_seconds()),
            ("of lag", if settings.bypass { 0.0 } else { lag }),
            ("outside the engine", host.outer_delay_seconds()),
        ];
        Self(parts.map(|(name, seconds)| (name, (1000.0 * seconds).round())))
    }

    /// The whole delay as text, such as "Delay 40 ms".
    pub fn total_text(&self) -> String {
        format!("Delay {} ms", self.0.iter().map(|(_, milliseconds)| milliseconds).sum::<f32>())
    }

    /// The whole delay as text, followed by its parts if it has several.
    pub fn breakdown_text(&self) -> String {
        let parts = self.0.iter().filter(|(_, milliseconds)| *milliseconds != 0.0);
        match &Vec::from_iter(parts.map(|(words, milliseconds)| format!("{milliseconds} ms {words}")))[..] {
            [] | [_] => self.total_text(),
            parts => format!("{}: {}", self.total_text(), parts.join(", ")),
        }
    }
}
