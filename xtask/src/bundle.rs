//! Wraps the plugin's library in each format's bundle.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use epiglot_tests::PluginEntry;

use crate::files::{clear, place};
use crate::macos::{self, Kind};
use crate::project::{Build, PLUGIN_PACKAGE, Project};

impl Project {
    /// Builds the plugin, and gives its VST3 bundle and its CLAP bundle.
    pub fn bundle(&self, build: &Build) -> Result<Vec<PathBuf>> {
        let [library] = self.build([PLUGIN_PACKAGE], build)?;
        let bundles = wrap(&library, &self.target.join("bundled"), build)?;
        bundles.iter().for_each(|bundle| eprintln!("Made {}", bundle.display()));
        Ok(bundles)
    }

    /// Builds the CLAP bundle, and loads it as a host would.
    pub fn load_plugin(&self) -> Result<PluginEntry> {
        let bundle = &self.bundle(&Build::new(&[])?)?[1];
        // SAFETY: the library is this project's plugin, just built.
        unsafe { PluginEntry::load(bundle) }.with_context(|| format!("cannot load {}", bundle.display()))
    }
}

/// Makes both bundles of `library` in `folder`, and gives the VST3 one and the CLAP one.
pub fn wrap(library: &Path, folder: &Path, build: &Build) -> Result<Vec<PathBuf>> {
    if build.system() == "macos" {
        return [Kind::Vst3, Kind::Clap].into_iter().map(|kind| macos::bundle(kind, library, folder)).collect();
    }
    let [vst3, clap] = ["Epiglot.vst3", "Epiglot.clap"].map(|name| folder.join(name));
    clear(&vst3)?;
    place(library, &vst3.join("Contents").join(inside_vst3(build)))?;
    place(library, &clap)?;
    Ok(vec![vst3, clap])
}

/// Where VST3 wants the library, within a bundle's `Contents`.
fn inside_vst3(build: &Build) -> String {
    match (build.system(), build.processor()) {
        ("windows", "aarch64") => "arm64-win/Epiglot.vst3".to_owned(),
        ("windows", "i686") => "x86-win/Epiglot.vst3".to_owned(),
        ("windows", processor) => format!("{processor}-win/Epiglot.vst3"),
        (_, "i686") => "i386-linux/Epiglot.so".to_owned(),
        (_, processor) => format!("{}-linux/Epiglot.so", processor.trim_end_matches("gc")),
    }
}

#[test]
fn each_system_has_the_folder_that_vst3_names_for_it() {
    let folder = tempfile::tempdir().unwrap();
    for (target, inside) in [
        ("--target=aarch64-pc-windows-msvc", "arm64-win/Epiglot.vst3"),
        ("--target x86_64-pc-windows-gnu --profile dev", "x86_64-win/Epiglot.vst3"),
        ("--target aarch64-unknown-linux-gnu", "aarch64-linux/Epiglot.so"),
    ] {
        let build = Build::new(&Vec::from_iter(target.split(' '))).unwrap();
        let bundles = wrap(&Path::new(env!("CARGO_MANIFEST_DIR")).join("Cargo.toml"), folder.path(), &build).unwrap();
        assert!(bundles[0].join("Contents").join(inside).is_file() && bundles[1].is_file(), "{target}");
        assert_eq!(bundles[0].join("Contents").read_dir().unwrap().count(), 1);
    }
}
