//! Makes the archive for a release: the bundles, the command, the manual and every licence.

use std::env::consts::{ARCH, EXE_SUFFIX, OS};
use std::fs;
use std::io::Write;
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use flate2::Compression;
use flate2::write::GzEncoder;
use tempfile::NamedTempFile;

use crate::bundle::{Project, cargo};
use crate::licences;

const DOCUMENTS: [&str; 8] = [
    "README.md",
    "CONTRIBUTING.md",
    "LICENSE-MIT",
    "LICENSE-APACHE",
    "docs",
    "assets/README.md",
    "assets/voice.wav",
    "training/README.md",
];

pub fn run() -> Result<()> {
    let project = Project::find()?;
    let licences = licences::text(&project, &system()?)?;
    let bundles = project.bundle(&[])?;
    let built = cargo(&project).args(["build", "--release", "--package", "epiglot"]).status()?;
    ensure!(built.success(), "cannot build the command");

    let command = project.target.join("release").join(format!("epiglot{EXE_SUFFIX}"));
    let programs =
        [bundles.vst3, bundles.clap, command].map(|path| (path.file_name().unwrap_or_default().into(), path));
    let documents = DOCUMENTS.map(|name| (PathBuf::from(name), project.root.join(name)));
    let name = format!("epiglot-{}-{OS}-{ARCH}", env!("CARGO_PKG_VERSION"));
    let folder = project.target.join("dist");
    fs::create_dir_all(&folder).with_context(|| format!("cannot make {}", folder.display()))?;

    let mut file = NamedTempFile::new_in(&folder)?;
    write_archive(&mut file, &name, programs.into_iter().chain(documents), &licences)?;
    let path = folder.join(format!("{name}.tar.gz"));
    file.as_file().set_permissions(fs::metadata(project.root.join("README.md"))?.permissions())?;
    file.persist(&path).with_context(|| format!("cannot write {}", path.display()))?;
    println!("Packaged {}", path.display());
    Ok(())
}

/// This machine's target triple.
fn system() -> Result<String> {
    let output = Command::new("rustc").args(["--print", "host-tuple"]).output().context("cannot run rustc")?;
    Ok(String::from_utf8(output.stdout)?.trim().to_owned())
}

/// `contents` are names within the folder `top`, each with the file or folder that it copies.
fn write_archive(
    file: impl Write,
    top: &str,
    contents: impl IntoIterator<Item = (PathBuf, PathBuf)>,
    licences: &str,
) -> Result<()> {
    let mut archive = tar::Builder::new(GzEncoder::new(file, Compression::default()));
    // Without the builder's user name or times.
    archive.mode(tar::HeaderMode::Deterministic);
    let mut notices = NamedTempFile::new()?;
    notices.write_all(licences.as_bytes())?;
    for (name, source) in contents.into_iter().chain([("THIRD-PARTY-LICENSES.txt".into(), notices.path().into())]) {
        let name = PathBuf::from(top).join(name);
        let added = if source.is_dir() {
            archive.append_dir_all(name, &source)
        } else {
            archive.append_path_with_name(&source, name)
        };
        added.with_context(|| format!("cannot pack {}", source.display()))?;
    }
    archive.into_inner()?.finish()?;
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_archive_unpacks_to_one_folder_with_bundles_whole_and_the_licences() {
        let (built, unpacked, mut bytes) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap(), Vec::new());
        fs::create_dir(built.path().join("Contents")).unwrap();
        fs::write(built.path().join("Contents/plugin"), "code").unwrap();
        write_archive(&mut bytes, "top", [("Epiglot.vst3".into(), built.path().into())], "terms").unwrap();
        tar::Archive::new(flate2::read::GzDecoder::new(&bytes[..])).unpack(unpacked.path()).unwrap();
        let read = |name| fs::read_to_string(unpacked.path().join("top").join(name)).unwrap();
        assert_eq!([read("Epiglot.vst3/Contents/plugin"), read("THIRD-PARTY-LICENSES.txt")], ["code", "terms"]);
    }
}
