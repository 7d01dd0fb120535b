//! Epiglot on a microphone: the editor in a window of its own, the engine, and a virtual microphone for calls.

mod app;
mod choices;
mod commands;
mod devices;
mod flags;
mod hotkeys;
mod mailbox;
mod memory;
mod service;
mod sound;
#[cfg(test)]
mod tests;
mod window;

use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use anyhow::{Context, Result};
use clap::Parser;

use self::app::App;
use self::flags::Flags;
use self::mailbox::Mailbox;
use self::service::Service;

fn main() -> ExitCode {
    match run(&Flags::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

/// The one that holds the presets' folder.
fn settings_folder() -> Option<PathBuf> {
    Some(epiglot_editor::user_preset_folder()?.parent()?.to_owned())
}

fn run(flags: &Flags) -> Result<()> {
    if let Some(words) = &flags.send {
        let folder = settings_folder().context("this user has no settings folder")?;
        println!("{}", Mailbox::send(&folder, &words.join(" "))?);
        return Ok(());
    }
    if flags.wants_list() {
        return list_devices(flags);
    }
    let app = Arc::new(App::start(flags, settings_folder())?);
    let ending = app.clone();
    ctrlc::set_handler(move || {
        // A second signal means that the orderly end hangs.
        if ending.is_ending.swap(true, Relaxed) {
            std::process::exit(130);
        }
    })?;
    let service = Service::start(&app, flags)?;
    if flags.no_window {
        let _hotkeys = cfg!(target_os = "linux").then(|| hotkeys::register(&app));
        service.wait();
        return Ok(());
    }
    window::run(&app).context("cannot open a window; --no-window runs without one")
}

fn list_devices(flags: &Flags) -> Result<()> {
    let (_, mut backend) = flags.system().unwrap_or_default().find(&flags.wishes(), None)?;
    let devices = backend.list()?;
    for (heading, devices) in [("Inputs", &devices.inputs), ("Outputs", &devices.outputs)] {
        println!("{heading} ({}):", backend.name());
        for device in devices.iter().filter(|device| !device.is_virtual || heading == "Outputs") {
            println!("  {}  [{}]{}", device.name, device.id, if device.is_default { "  (default)" } else { "" });
        }
    }
    println!("MIDI inputs:");
    devices::midi::list().iter().for_each(|name| println!("  {name}"));
    Ok(())
}
