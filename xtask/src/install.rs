//! Copies the bundles to the user's plugin folders. Each is copied beside its place and then renamed into it, so a
//! host never finds half a bundle, and one that has the old plugin loaded keeps running.

use std::path::{Path, PathBuf};
use std::{env, fs};

use anyhow::{Context, Result};

use crate::files::copy;
use crate::project::{Build, Project};

pub fn run() -> Result<()> {
    let folders = plugin_folders(env::consts::OS, |name| env::var_os(name).map(PathBuf::from))?;
    let bundles = Project::find()?.bundle(&Build::new(&[])?)?;
    for (bundle, folder) in bundles.iter().zip(&folders) {
        let place = install(bundle, folder).with_context(|| format!("cannot install in {}", folder.display()))?;
        println!("Installed {}", place.display());
    }
    if cfg!(windows) {
        println!(
            "Not every DAW looks there. The installer that `cargo xtask package` makes uses the folders that all do."
        );
    }
    println!("Rescan the plugins in your DAW to find Epiglot.");
    Ok(())
}

/// The folders for VST3 and for CLAP that need no administrator.
fn plugin_folders(os: &str, variable: impl Fn(&str) -> Option<PathBuf>) -> Result<[PathBuf; 2]> {
    let (name, parents, folders): (_, &[&str], _) = match os {
        "windows" => ("LOCALAPPDATA", &["Programs", "Common"], ["VST3", "CLAP"]),
        "macos" => ("HOME", &["Library", "Audio", "Plug-Ins"], ["VST3", "CLAP"]),
        _ => ("HOME", &[], [".vst3", ".clap"]),
    };
    let base = variable(name).filter(|path| !path.as_os_str().is_empty());
    let mut base = base.with_context(|| format!("{name} is not set, so your plugin folders are unknown"))?;
    base.extend(parents);
    Ok(folders.map(|folder| base.join(folder)))
}

fn install(bundle: &Path, folder: &Path) -> Result<PathBuf> {
    let place = folder.join(bundle.file_name().context("the bundle has no name")?);
    fs::create_dir_all(folder)?;
    let staging = tempfile::Builder::new().prefix(".epiglot-").tempdir_in(folder)?;
    // These names lack a plugin's extension, so that a scanning host passes them by.
    let (new, old) = (staging.path().join("new"), staging.path().join("old"));
    copy(bundle, &new)?;

    // The old bundle is moved aside first, since a folder cannot be renamed over another.
    let replacing = place.symlink_metadata().is_ok();
    if replacing {
        fs::rename(&place, &old).context("the installed plugin cannot be moved; close any host that uses it")?;
    }
    if let Err(error) = fs::rename(&new, &place) {
        if replacing {
            fs::rename(&old, &place).context("the installed plugin could not be put back")?;
        }
        return Err(error.into());
    }
    Ok(place)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn names(folder: &Path) -> Vec<String> {
        fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect()
    }

    fn bundle_holding(parent: &Path, file: &str) -> PathBuf {
        let bundle = parent.join("Epiglot.vst3");
        fs::create_dir_all(bundle.join("Contents")).unwrap();
        fs::write(bundle.join("Contents").join(file), file).unwrap();
        bundle
    }

    #[test]
    fn each_system_has_its_own_folders() {
        for (os, expected) in [
            ("linux", ["HOME/.vst3", "HOME/.clap"]),
            ("macos", ["HOME/Library/Audio/Plug-Ins/VST3", "HOME/Library/Audio/Plug-Ins/CLAP"]),
            ("windows", ["LOCALAPPDATA/Programs/Common/VST3", "LOCALAPPDATA/Programs/Common/CLAP"]),
        ] {
            assert_eq!(plugin_folders(os, |name| Some(name.into())).unwrap(), expected.map(PathBuf::from));
        }
        assert!(plugin_folders("linux", |_| None).unwrap_err().to_string().starts_with("HOME is not set"));
    }

    #[test]
    fn a_new_bundle_replaces_the_old_one_whole() {
        let (built, folder) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
        bundle_holding(folder.path(), "old");
        let place = install(&bundle_holding(built.path(), "new"), folder.path()).unwrap();
        assert_eq!(names(&place.join("Contents")), ["new"]);
        assert_eq!(names(folder.path()), ["Epiglot.vst3"]);
    }

    #[test]
    fn a_failed_copy_leaves_the_old_bundle_and_nothing_else() {
        let (built, folder) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
        let old = bundle_holding(folder.path(), "old");
        assert!(install(&built.path().join("Epiglot.vst3"), folder.path()).is_err());
        assert_eq!(names(&old.join("Contents")), ["old"]);
        assert_eq!(names(folder.path()), ["Epiglot.vst3"]);
    }
}
