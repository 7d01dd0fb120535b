//! Epiglot on a microphone or a recording: the editor in a window of its own, the engine, and a virtual microphone.

mod app;
mod choices;
mod commands;
mod devices;
mod flags;
mod host;
mod hotkeys;
mod mailbox;
mod memory;
mod recording;
mod report;
mod service;
mod sound;
mod state;
mod store;
#[cfg(test)]
mod tests;
mod window;

use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use anyhow::{Context, Result};
use clap::Parser;
use epiglot_offline::internal::{printable, saved_presets};

use self::app::App;
use self::devices::keeper::TICK;
use self::flags::Flags;
use self::hotkeys::Hotkeys;
use self::mailbox::Address;
use self::service::Service;

/// What a shell reports for a program that Ctrl-C has ended.
const INTERRUPTED_EXIT_CODE: i32 = 130;

fn main() -> ExitCode {
    match run(&Flags::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            format!("error: {error:#}").lines().for_each(report::say);
            ExitCode::FAILURE
        }
    }
}

/// The folder of the user's settings, which is the parent of the presets' folder.
fn settings_folder() -> Option<PathBuf> {
    Some(saved_presets::user_folder()?.parent()?.to_owned())
}

fn run(flags: &Flags) -> Result<()> {
    if let Some(words) = &flags.send {
        let answer = Address::of(settings_folder().as_deref()).send(&words.join(" "))?;
        // The command has been obeyed, whether or not the answer can be shown.
        drop(writeln!(std::io::stdout(), "{answer}"));
        return Ok(());
    }
    if flags.wants_list() {
        return list_devices(flags);
    }
    if let Some(file) = &flags.file {
        file.metadata().with_context(|| format!("cannot read {}", file.display()))?;
    }
    // Closing the terminal must not end a call. Every later thread inherits this signal mask.
    #[cfg(unix)]
    nix::sys::signal::SigSet::from(nix::sys::signal::SIGHUP).thread_block()?;
    if cfg!(target_os = "macos") {
        // Core MIDI tells of new keyboards only through the run loop of the thread that first asked it.
        devices::midi::list();
    }
    let app = Arc::new(App::start(flags, settings_folder())?);
    let ending = app.clone();
    ctrlc::set_handler(move || {
        // A second signal means that the orderly end hangs.
        if ending.is_ending.swap(true, Relaxed) {
            std::process::exit(INTERRUPTED_EXIT_CODE);
        }
    })?;
    let _service = Service::start(&app, flags)?;
    if flags.no_window {
        let mut hotkeys = cfg!(target_os = "linux").then(Hotkeys::default);
        while !app.is_ending.load(Relaxed) {
            hotkeys.iter_mut().for_each(|hotkeys| hotkeys.register_once(&app));
            wait_a_tick();
        }
        return Ok(());
    }
    window::run(&app, flags.file.as_deref()).context("cannot open a window; --no-window runs without one")
}

/// Sleeps for a tick. On macOS it first turns the main thread's run loop, which nothing else does without a window.
fn wait_a_tick() {
    #[cfg(target_os = "macos")]
    {
        use core_foundation::runloop::{CFRunLoop, kCFRunLoopDefaultMode};

        // SAFETY: the mode is a constant of the system's, which nothing writes.
        CFRunLoop::run_in_mode(unsafe { kCFRunLoopDefaultMode }, std::time::Duration::ZERO, false);
    }
    std::thread::sleep(TICK);
}

fn list_devices(flags: &Flags) -> Result<()> {
    let (_, mut backend) = flags.system().unwrap_or_default().find(&flags.stream_options(), None)?;
    let mut devices = backend.list()?;
    devices::cable::mark(&mut devices, None);
    for (heading, devices) in [("Inputs", &devices.inputs), ("Outputs", &devices.outputs)] {
        println!("{heading} ({}):", backend.name());
        for device in devices.iter().filter(|device| !device.is_virtual || heading == "Outputs") {
            let default = if device.is_default { "  (default)" } else { "" };
            println!("  {}  [{}]{default}", printable(&device.name), printable(&device.id));
        }
    }
    println!("MIDI inputs:");
    devices::midi::list().iter().for_each(|name| println!("  {}", printable(name)));
    Ok(())
}
