//! Epiglot as an app, from a microphone to an output device.
//!
//! The framework opens no input unless it is told which, so the system's microphone is named for it. It also
//! tells the plugin the rate in its arguments, whatever JACK runs at, so JACK is asked first.

use std::process::ExitCode;

use cpal::traits::{DeviceTrait, HostTrait};
use epiglot_plugin::Epiglot;
use nice_plug::wrapper::standalone::nice_export_standalone_with_args;

const JACK_MICROPHONE: &str = "system:capture_1";

fn main() -> ExitCode {
    let mut arguments: Vec<String> = std::env::args().collect();
    let has = |flag: &str| arguments.iter().any(|argument| argument.split('=').next() == Some(flag));
    let jack_rate = if has("--sample-rate") || has("-r") || !may_use_jack(&arguments) { None } else { jack_rate() };
    if !has("--input-device") && !has("--connect-jack-inputs") {
        arguments.push(format!("--connect-jack-inputs={JACK_MICROPHONE}"));
        arguments.extend(microphone().map(|name| format!("--input-device={name}")));
    }
    arguments.extend(jack_rate.map(|rate| format!("--sample-rate={rate}")));
    if nice_export_standalone_with_args::<Epiglot, _>(arguments) { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

fn may_use_jack(arguments: &[String]) -> bool {
    let mut words = arguments.iter().flat_map(|argument| argument.split('='));
    words.find(|word| matches!(*word, "--backend" | "-b"));
    matches!(words.next(), None | Some("auto" | "jack"))
}

fn jack_rate() -> Option<String> {
    let (client, _) = jack::Client::new("epiglot-rate", jack::ClientOptions::NO_START_SERVER).ok()?;
    Some(client.sample_rate().to_string())
}

/// The default input's name in the list of devices, which can differ from the name that it gives itself.
fn microphone() -> Option<String> {
    let host = cpal::default_host();
    let default = host.default_input_device()?.id().ok()?;
    let listed = host.input_devices().ok()?.find(|device| device.id().is_ok_and(|id| id == default))?;
    Some(listed.description().ok()?.name().to_owned())
}
