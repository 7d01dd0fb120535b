//! Makes the archive for a release: the bundles, the app, the command, the manual and every licence.

use std::fs::{self, File};
use std::io::{Seek, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};
use flate2::Compression;
use flate2::write::GzEncoder;
use walkdir::WalkDir;

use crate::files::{copy, place};
use crate::macos::{self, Kind};
use crate::project::{self, APP_PACKAGE, Build, COMMAND_PACKAGE, PLUGIN_PACKAGE, Project};
use crate::{bundle, licences, standalone};

const VERSION: &str = env!("CARGO_PKG_VERSION");
const DOCUMENTS: [&str; 9] = [
    "README.md",
    "CHANGELOG.md",
    "CONTRIBUTING.md",
    "LICENSE-MIT",
    "LICENSE-APACHE",
    "docs",
    "assets/README.md",
    "assets/voice.wav",
    "training/README.md",
];

pub fn run(build: &Build) -> Result<()> {
    let (project, build) = (Project::find()?, &standalone::with_devices(build.clone(), false)?);
    let (name, folder) =
        (format!("epiglot-{VERSION}-{}-{}", build.system(), build.processor()), project.target.join("dist"));
    fs::create_dir_all(&folder).with_context(|| format!("cannot make {}", folder.display()))?;
    // Each file is made here, and appears in the folder whole.
    let scratch = tempfile::tempdir_in(&folder)?;
    let top = scratch.path().join(&name);
    gather(&project, build, &top)?;

    let made = if build.system() == "windows" {
        let [archive, installer] = [".zip", "-setup.exe"].map(|ending| scratch.path().join(format!("{name}{ending}")));
        write_zip(File::create(&archive)?, &top)?;
        write_installer(&project, &top, &installer).context("the installer needs NSIS")?;
        vec![archive, installer]
    } else {
        let archive = scratch.path().join(format!("{name}.tar.gz"));
        write_tar(File::create(&archive)?, &top)?;
        vec![archive]
    };
    for file in made {
        let path = folder.join(file.file_name().unwrap_or_default());
        fs::rename(file, &path).with_context(|| format!("cannot write {}", path.display()))?;
        println!("Packaged {}", path.display());
    }
    Ok(())
}

/// Builds everything, and lays the release out in the folder `top`.
fn gather(project: &Project, build: &Build, top: &Path) -> Result<()> {
    let [library, app, command] = project.build([PLUGIN_PACKAGE, APP_PACKAGE, COMMAND_PACKAGE], build)?;
    bundle::wrap(&library, top, build)?;
    let beside = |file: &Path| -> Result<PathBuf> {
        let path = top.join(file.file_name().unwrap_or_default());
        place(file, &path).map(|()| path)
    };
    let command = beside(&command)?;
    if build.system() == "macos" {
        macos::sign(&command)?;
        macos::bundle(Kind::App, &app, top)?;
    } else {
        beside(&app)?;
        let extras: &[&str] =
            if build.system() == "linux" { &["epiglot.png", "epiglot.desktop"] } else { &["epiglot.ico"] };
        extras.iter().try_for_each(|name| beside(&project.root.join("assets").join(name)).map(drop))?;
    }
    for name in DOCUMENTS {
        fs::create_dir_all(top.join(name).parent().unwrap_or(top))?;
        copy(&project.root.join(name), &top.join(name)).with_context(|| format!("cannot pack {name}"))?;
    }
    Ok(fs::write(top.join("THIRD-PARTY-LICENSES.txt"), licences::text(project, build)?)?)
}

fn write_tar(file: impl Write, top: &Path) -> Result<()> {
    let mut archive = tar::Builder::new(GzEncoder::new(file, Compression::default()));
    // This leaves out the builder's user name and the files' times.
    archive.mode(tar::HeaderMode::Deterministic);
    archive.append_dir_all(top.file_name().unwrap_or_default(), top)?;
    archive.into_inner()?.finish()?;
    Ok(())
}

fn write_zip(file: impl Write + Seek, top: &Path) -> Result<()> {
    let mut archive = zip::ZipWriter::new(file);
    for entry in WalkDir::new(top).sort_by_file_name() {
        let path = entry?.into_path();
        if path.is_file() {
            archive.start_file_from_path(
                path.strip_prefix(top.parent().unwrap_or(top))?,
                zip::write::SimpleFileOptions::default(),
            )?;
            std::io::copy(&mut File::open(&path)?, &mut archive)?;
        }
    }
    archive.finish()?;
    Ok(())
}

fn write_installer(project: &Project, top: &Path, installer: &Path) -> Result<()> {
    let defines = [
        format!("-DVERSION={VERSION}"),
        format!("-DFILES={}", top.display()),
        format!("-DOUTPUT={}", installer.display()),
    ];
    project::run(
        Command::new("makensis").arg("-V2").args(defines).arg(project.root.join("xtask").join("installer.nsi")),
    )
}

#[test]
fn each_archive_unpacks_to_one_folder_with_bundles_whole() {
    let (built, mut tar, mut zip) = (tempfile::tempdir().unwrap(), Vec::new(), std::io::Cursor::new(Vec::new()));
    let (top, inside) = (built.path().join("top"), "top/Epiglot.vst3/Contents/plugin");
    fs::create_dir_all(top.join("Epiglot.vst3/Contents")).unwrap();
    fs::write(built.path().join(inside), "code").unwrap();
    write_tar(&mut tar, &top).unwrap();
    write_zip(&mut zip, &top).unwrap();
    let unpacked = [(); 2].map(|()| tempfile::tempdir().unwrap());
    tar::Archive::new(flate2::read::GzDecoder::new(&tar[..])).unpack(&unpacked[0]).unwrap();
    zip::ZipArchive::new(zip).unwrap().extract(&unpacked[1]).unwrap();
    assert_eq!(unpacked.map(|folder| fs::read_to_string(folder.path().join(inside)).unwrap()), ["code"; 2]);
}
