//! Builds and runs the microphone app.

use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::bundle::{Project, cargo, profile_folder};

pub const BINARY: &str = "epiglot-standalone";
/// Each with the library whose headers it needs on Linux, Debian's package for those, and what it adds.
const FEATURES: [(&str, &str, &str, &str); 2] =
    [("cards", "alsa", "libasound2-dev", "ALSA or MIDI"), ("jack", "jack", "libjack-jackd2-dev", "JACK")];

pub fn run(arguments: &[&str]) -> Result<()> {
    let app = build(&Project::find()?, "release", false)?;
    let status = Command::new(&app).args(arguments).status().with_context(|| format!("cannot run {BINARY}"))?;
    ensure!(status.success(), "the app ended with {status}");
    Ok(())
}

/// Gives the app's path. Unless it `must_be_whole`, what lacks its headers is left out, with a note.
pub fn build(project: &Project, profile: &str, must_be_whole: bool) -> Result<PathBuf> {
    let mut build = cargo(project);
    build.args(["build", "--package", "epiglot-app", "--profile", profile]);
    for (feature, library, package, gift) in FEATURES {
        let has_headers =
            || Command::new("pkg-config").args(["--exists", library]).status().is_ok_and(|status| status.success());
        if !cfg!(target_os = "linux") || has_headers() {
            build.args(["--features", feature]);
        } else {
            ensure!(!must_be_whole, "the app needs the packages pkg-config and {package}");
            eprintln!("note: the app will have no {gift}, which needs the packages pkg-config and {package}");
        }
    }
    ensure!(build.status().context("cannot run cargo")?.success(), "cannot build the app");
    Ok(project.target.join(profile_folder(profile)).join(BINARY).with_extension(std::env::consts::EXE_EXTENSION))
}
