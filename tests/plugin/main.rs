//! The plugin through its CLAP entry, linked into this process. In a debug build, any allocation during `process` or
//! `reset` aborts the run.

mod curves;
mod latency;
mod look_ahead;
mod midi;
mod notes;
mod parameters;
mod released;
mod rules;
mod sound;
mod state;
mod stress;

use epiglot_tests::{Config, Host, PluginEntry};

/// Each as it is typed in, with its milliseconds.
const LATENCIES: [((&str, &str), f64); 3] =
    [(("Latency", "Studio"), 40.0), (("Latency", "Live"), 10.0), (("Instant", "On"), 3.0)];

fn entry() -> PluginEntry {
    // SAFETY: this is the entry that the bundle exports, and it follows the CLAP specification.
    unsafe { PluginEntry::load_from_raw(&epiglot_plugin::clap_entry, c"Epiglot.clap") }.unwrap()
}

/// A freshly started plugin with these parameters typed in.
fn start_with(config: Config, settings: &[(&str, &str)]) -> Host {
    let mut host = Host::new(&entry(), config).unwrap();
    for (name, text) in settings {
        host.set(name, text).unwrap();
    }
    host.restart().unwrap();
    host
}

/// The same in mono at 48 kHz.
fn start(settings: &[(&str, &str)]) -> Host {
    start_with(Config::default(), settings)
}
