//! Builds and runs the standalone app.

use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::bundle::{Project, cargo, profile_folder};

const BINARY: &str = "epiglot-standalone";

pub fn run(arguments: &[&str]) -> Result<()> {
    let app = build(&Project::find()?, "release")?;
    let status = Command::new(&app).args(arguments).status().with_context(|| format!("cannot run {BINARY}"))?;
    ensure!(status.success(), "the app ended with {status}");
    Ok(())
}

/// Gives the app's path.
pub fn build(project: &Project, profile: &str) -> Result<PathBuf> {
    let status = cargo(project)
        .args([
            "build",
            "--package",
            "epiglot-plugin",
            "--features",
            "standalone",
            "--bin",
            BINARY,
            "--profile",
            profile,
        ])
        .status()
        .context("cannot run cargo")?;
    ensure!(status.success(), "cannot build the app; docs/standalone.md lists the packages that it needs on Linux");
    Ok(project.target.join(profile_folder(profile)).join(BINARY).with_extension(std::env::consts::EXE_EXTENSION))
}
