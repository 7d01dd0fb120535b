//! Builds and runs the microphone app.

use std::process::Command;

use anyhow::{Result, ensure};

use crate::project::{self, Build, Project};

pub const PACKAGE: &str = "epiglot-app";
pub const BINARY: &str = "epiglot-standalone";
/// Each with the library whose headers it needs on Linux, Debian's package for those, and what it adds.
const FEATURES: [(&str, &str, &str, &str); 2] =
    [("cards", "alsa", "libasound2-dev", "ALSA or MIDI"), ("jack", "jack", "libjack-jackd2-dev", "JACK")];

pub fn run(arguments: &[&str]) -> Result<()> {
    let [app] = Project::find()?.build([PACKAGE], &with_devices(Build::new(&[])?, false)?)?;
    project::run(Command::new(&app).args(arguments))
}

/// Adds the app's features. Unless it `must_be_whole`, what lacks its headers is left out, with a note.
pub fn with_devices(mut build: Build, must_be_whole: bool) -> Result<Build> {
    for (feature, library, package, gift) in FEATURES {
        let has_headers =
            || Command::new("pkg-config").args(["--exists", library]).status().is_ok_and(|status| status.success());
        if build.system() != "linux" || has_headers() {
            build = build.with(&["--features", &format!("{PACKAGE}/{feature}")]);
        } else {
            ensure!(!must_be_whole, "the app needs the packages pkg-config and {package}");
            eprintln!("note: the app will have no {gift}, which needs the packages pkg-config and {package}");
        }
    }
    Ok(build)
}
