//! `cargo xtask`: builds, ships and tries the plugin.

mod bundle;
mod demo;
mod files;
mod install;
mod licences;
mod macos;
mod package;
mod project;
mod screenshot;
mod soak;
mod standalone;

use std::path::Path;
use std::process::ExitCode;

use anyhow::{Context, Result, bail};

use self::project::{Build, Project};

const USAGE: &str = "\
Usage: cargo xtask COMMAND

Commands:
  bundle [CARGO FLAGS]  Build Epiglot.vst3 and Epiglot.clap in target/bundled
  install               Build them, and copy them to your plugin folders
  package [CARGO FLAGS] Pack them with the app, the command and all licences, in target/dist; for Windows, an installer
                        too. For both kinds of Mac: --target universal-apple-darwin
  demo [FILE]           Play a voice (a WAV file) through the plugin as a child, a giant, a slow and a fast speaker
  soak [HOURS]          Play the plugin for 24 simulated hours, or HOURS, and check that nothing drifts
  standalone [ARGS]     Build and run the app, which changes the voice in calls; --help lists its arguments
  screenshot [FILE ...] Picture the app's window as it hears a voice; without FILE, remake the README's picture";

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    match run(&arguments.iter().map(String::as_str).collect::<Vec<_>>()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn run(arguments: &[&str]) -> Result<()> {
    match arguments {
        ["standalone", arguments @ ..] => standalone::run(arguments)?,
        [] | ["help"] | [.., "-h" | "--help"] => println!("{USAGE}"),
        ["bundle", flags @ ..] => Project::find()?.bundle(&Build::new(flags)?).map(drop)?,
        ["install"] => install::run()?,
        ["package", flags @ ..] => package::run(&Build::new(flags)?)?,
        ["soak"] => soak::run(24)?,
        ["soak", hours] => soak::run(hours.parse().with_context(|| format!("'{hours}' is no whole number of hours"))?)?,
        ["demo"] => demo::run(None)?,
        ["demo", file] => demo::run(Some(Path::new(file)))?,
        ["screenshot", arguments @ ..] => screenshot::run(arguments)?,
        _ => bail!("cannot make sense of '{}'\n\n{USAGE}", arguments.join(" ")),
    }
    Ok(())
}
