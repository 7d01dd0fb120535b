//! Builds the plugin and wraps it in each format's bundle.

use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result};
use epiglot_tests::PluginEntry;

const PACKAGE: &str = "epiglot-plugin";

/// Where the workspace keeps its sources and its builds.
pub struct Project {
    pub root: PathBuf,
    pub target: PathBuf,
}

/// The built bundles, named as in `bundler.toml`.
pub struct Bundles {
    pub vst3: PathBuf,
    pub clap: PathBuf,
}

impl Project {
    pub fn find() -> Result<Self> {
        let metadata = cargo_metadata::MetadataCommand::new().no_deps().exec().context("cannot find the workspace")?;
        Ok(Self { root: metadata.workspace_root.into(), target: metadata.target_directory.into() })
    }

    /// A release build, unless `cargo_flags` names a profile. Leaves the process in the workspace's root.
    pub fn bundle(&self, cargo_flags: &[&str]) -> Result<Bundles> {
        let mut flags: Vec<_> = cargo_flags.iter().map(ToString::to_string).collect();
        if !flags.iter().any(|flag| flag == "--release" || flag.starts_with("--profile")) {
            flags.push("--release".to_owned());
        }
        // The bundler looks for `bundler.toml` in the current folder.
        std::env::set_current_dir(&self.root)?;
        nice_plug_xtask::build(&[PACKAGE.to_owned()], &flags)?;
        nice_plug_xtask::bundle(&self.target, PACKAGE, &name_profile_by_folder(&flags), false)?;
        let folder = self.target.join("bundled");
        Ok(Bundles { vst3: folder.join("Epiglot.vst3"), clap: folder.join("Epiglot.clap") })
    }

    /// Builds the CLAP bundle, and loads it as a host would.
    pub fn load_plugin(&self) -> Result<PluginEntry> {
        let bundle = self.bundle(&[])?.clap;
        // SAFETY: the library is this project's plugin, just built.
        unsafe { PluginEntry::load(&bundle) }.with_context(|| format!("cannot load {}", bundle.display()))
    }
}

/// The folder of `target` that cargo builds a profile in.
pub fn profile_folder(profile: &str) -> &str {
    match profile {
        "dev" | "test" => "debug",
        "bench" => "release",
        other => other,
    }
}

/// The bundler takes a profile's name for its folder, which is wrong for three of cargo's own.
fn name_profile_by_folder(flags: &[String]) -> Vec<String> {
    let mut words: Vec<&str> = flags.iter().flat_map(|flag| flag.splitn(2, '=')).collect();
    if let Some(name) = words.iter_mut().skip_while(|word| **word != "--profile").nth(1) {
        *name = profile_folder(name);
    }
    words.into_iter().map(str::to_owned).collect()
}

/// The cargo that runs this task, in the workspace's root.
pub fn cargo(project: &Project) -> Command {
    let mut cargo = Command::new(std::env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    cargo.current_dir(&project.root);
    cargo
}

#[cfg(test)]
mod tests {
    use super::name_profile_by_folder;

    #[test]
    fn the_bundler_looks_where_cargo_builds() {
        for (given, passed) in [
            ("--profile dev --features test", "--profile debug --features test"),
            ("--features dev --profile=bench", "--features dev --profile release"),
            ("--profile small", "--profile small"),
            ("--release", "--release"),
        ] {
            let flags: Vec<_> = given.split(' ').map(str::to_owned).collect();
            assert_eq!(name_profile_by_folder(&flags).join(" "), passed);
        }
    }
}
