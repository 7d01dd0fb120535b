//! Epiglot as an app, from a microphone to an output device.
//!
//! The framework opens no input unless it is told which, so the system's microphone is named for it.

use std::process::ExitCode;

use cpal::traits::{DeviceTrait, HostTrait};
use epiglot_plugin::Epiglot;
use nice_plug::wrapper::standalone::nice_export_standalone_with_args;

const JACK_MICROPHONE: &str = "system:capture_1";

fn main() -> ExitCode {
    let mut arguments: Vec<String> = std::env::args().collect();
    let has = |flag: &str| arguments.iter().any(|argument| argument.split('=').next() == Some(flag));
    if !has("--input-device") && !has("--connect-jack-inputs") {
        arguments.push(format!("--connect-jack-inputs={JACK_MICROPHONE}"));
        arguments.extend(microphone().map(|name| format!("--input-device={name}")));
    }
    if nice_export_standalone_with_args::<Epiglot, _>(arguments) { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

/// The default input's name in the list of devices, which can differ from the name that it gives itself.
fn microphone() -> Option<String> {
    let host = cpal::default_host();
    let default = host.default_input_device()?.id().ok()?;
    let listed = host.input_devices().ok()?.find(|device| device.id().is_ok_and(|id| id == default))?;
    Some(listed.description().ok()?.name().to_owned())
}
