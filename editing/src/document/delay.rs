//! The whole delay from the voice going in to its coming out.

use crate::Views;
use crate::controls::words::LATENCIES;
use crate::edits::Edits;

/// In milliseconds.
pub struct Delay([(&'static str, f32); 4]);

impl Views {
    pub fn delay(&self, edits: &Edits) -> Delay {
        let (settings, host) = (&edits.settings, edits.host);
        let engine = LATENCIES.iter().find(|(latency, ..)| *latency == host.latency()).map_or(0.0, |row| row.2);
        let parts = [
            ("engine", engine),
            ("Look Ahead", if settings.look_ahead && host.is_plugin() { settings.slack } else { 0.0 }),
            ("lag", if settings.bypass { 0.0 } else { self.live.meters.lag_seconds }),
            ("outside the engine", host.outer_delay_seconds()),
        ];
        Delay(parts.map(|(name, seconds)| (name, (1000.0 * seconds).round())))
    }
}

impl Delay {
    pub fn whole(&self) -> String {
        format!("Delay {} ms", self.0.iter().map(|(_, milliseconds)| milliseconds).sum::<f32>())
    }

    pub fn parts(&self) -> String {
        let parts = self.0.iter().filter(|(_, milliseconds)| *milliseconds != 0.0);
        format!(
            "{}: {}",
            self.whole(),
            Vec::from_iter(parts.map(|(name, milliseconds)| format!("{name} {milliseconds}"))).join(", ")
        )
    }
}
