//! `cargo xtask`: bundles, installs and demonstrates the plugin.

mod bundle;
mod demo;
mod install;
mod screenshot;
mod standalone;

use std::path::Path;
use std::process::ExitCode;

use anyhow::{Result, bail};

const USAGE: &str = "\
Usage: cargo xtask COMMAND

Commands:
  bundle [CARGO FLAGS]  Build Epiglot.vst3 and Epiglot.clap in target/bundled
  install               Build them, and copy them to your plugin folders
  demo [FILE]           Play a voice (a WAV file) through the plugin as a child, a giant, a slow and a fast speaker
  standalone [ARGS]     Build and run the app, from the microphone to the output; --help lists its arguments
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
        ["bundle", flags @ ..] => bundle::Project::find()?.bundle(flags).map(drop)?,
        ["install"] => install::run()?,
        ["demo"] => demo::run(None)?,
        ["demo", file] => demo::run(Some(Path::new(file)))?,
        ["screenshot", arguments @ ..] => screenshot::run(arguments)?,
        _ => bail!("cannot make sense of '{}'\n\n{USAGE}", arguments.join(" ")),
    }
    Ok(())
}
