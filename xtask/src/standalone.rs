//! Builds and runs the microphone app.

use std::process::Command;

use anyhow::{Result, ensure};

use crate::project::{self, APP_PACKAGE, Build, Project};

/// A cargo feature of the app that needs a library's headers on Linux.
struct Feature {
    name: &'static str,
    /// The library, as pkg-config knows it.
    library: &'static str,
    /// Debian's package with the headers.
    package: &'static str,
    /// What the app lacks without the feature.
    provides: &'static str,
}

const FEATURES: [Feature; 2] = [
    Feature { name: "cards", library: "alsa", package: "libasound2-dev", provides: "ALSA or MIDI" },
    Feature { name: "jack", library: "jack", package: "libjack-jackd2-dev", provides: "JACK" },
];

pub fn run(arguments: &[&str]) -> Result<()> {
    let [app] = Project::find()?.build([APP_PACKAGE], &with_devices(Build::new(&[])?, false)?)?;
    project::run(Command::new(&app).args(arguments))
}

/// Adds the app's features. Unless it `must_be_whole`, what lacks its headers is left out, with a note.
pub fn with_devices(mut build: Build, must_be_whole: bool) -> Result<Build> {
    for Feature { name, library, package, provides } in FEATURES {
        let has_headers =
            || Command::new("pkg-config").args(["--exists", library]).status().is_ok_and(|status| status.success());
        if build.system() != "linux" || has_headers() {
            build = build.with(&["--features", &format!("{APP_PACKAGE}/{name}")]);
        } else {
            ensure!(!must_be_whole, "the app needs the packages pkg-config and {package}");
            eprintln!("note: the app will have no {provides}, which needs the packages pkg-config and {package}");
        }
    }
    Ok(build)
}
