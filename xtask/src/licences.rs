//! The licences of everything that is linked into the plugin, the app and the command, as one text.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;
use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use cargo_metadata::{MetadataCommand, Package};
use walkdir::WalkDir;

use crate::project::{APP_PACKAGE, Build, COMMAND_PACKAGE, PLUGIN_PACKAGE, Project};

const HEAD: &str =
    "Epiglot is built from the libraries below. Each is used unchanged, and its source is at the address given,
and in the Rust package registry under its name and version. Their licences follow the list.

Rust's standard library: MIT OR Apache-2.0, https://github.com/rust-lang/rust
The Inter typeface: OFL-1.1, https://github.com/rsms/inter
Two signs of Noto Sans Symbols: OFL-1.1, https://github.com/notofonts/symbols

The models of pitch and of the speaker were trained on these recordings, under CC BY 4.0
(https://creativecommons.org/licenses/by/4.0/):
speechocean762, by Zhang et al. 2021, https://www.openslr.org/101/
LibriSpeech, by Panayotov et al. 2015, https://www.openslr.org/12/
turkish-makam-solo-voice-dataset, by Georgi Dzhambazov and the Music Technology Group
";
/// What the names of a package's licence files start with, in lower case.
const LICENCE_FILE_PREFIXES: [&str; 5] = ["licen", "copying", "copyright", "notice", "unlicense"];

pub fn text(project: &Project, build: &Build) -> Result<String> {
    let system = build.triples()[0];
    let mut cargo = project.cargo();
    let features = build.flags.array_windows().filter(|[flag, _]| flag == "--features").flatten();
    cargo.arg("tree").args(features);
    let linked = linked(cargo, system)?;
    let options = ["--all-features", "--filter-platform", system].map(str::to_owned);
    let metadata = MetadataCommand::new().current_dir(&project.root).other_options(options).exec()?;
    let is_linked = |package: &&Package| linked.contains(&format!("{} v{}", package.name, package.version));

    let mut text = HEAD.to_owned();
    let mut users = BTreeMap::<String, BTreeSet<String>>::new();
    users.entry(read(&project.root.join("assets/fonts/OFL.txt"))?).or_default().insert("Inter".to_owned());
    for package in metadata.packages.iter().filter(|package| package.source.is_some()).filter(is_linked) {
        let (name, terms) = (format!("{} {}", package.name, package.version), package.license.as_deref().unwrap_or(""));
        let credits = package.repository.iter().chain(&package.authors);
        writeln!(text, "{name}: {terms}{}", credits.map(|credit| format!(", {credit}")).collect::<String>())?;
        let folder = package.manifest_path.parent().context("a package has no folder")?;
        for licence in licences(folder.as_std_path(), terms).with_context(|| format!("cannot license {name}"))? {
            users.entry(licence).or_default().insert(name.clone());
        }
    }
    for (licence, names) in users {
        let rule = "=".repeat(79);
        write!(text, "\n{rule}\n{}\n{rule}\n\n{licence}\n", Vec::from_iter(names).join("\n"))?;
    }
    Ok(text)
}

/// The linked packages, each as "name v1.2.3", by `cargo tree`. The metadata would add what only the tests use.
fn linked(mut cargo: Command, system: &str) -> Result<BTreeSet<String>> {
    cargo.args(["--edges", "normal", "--prefix", "none", "--target", system]);
    let tree =
        cargo.args(["--package", COMMAND_PACKAGE, "--package", PLUGIN_PACKAGE, "--package", APP_PACKAGE]).output()?;
    ensure!(tree.status.success(), "cannot list the dependencies: {}", String::from_utf8_lossy(&tree.stderr));
    let name = |line: &str| line.split(' ').take(2).collect::<Vec<_>>().join(" ");
    Ok(String::from_utf8(tree.stdout)?.lines().map(name).collect())
}

/// The package's own licence files, its fonts' too. If it ships none for itself, the standard texts of its `terms`.
fn licences(folder: &Path, terms: &str) -> Result<Vec<String>> {
    let (mut found, mut has_own) = (Vec::new(), false);
    for entry in WalkDir::new(folder).max_depth(2).sort_by_file_name() {
        let entry = entry?;
        let path = entry.path().strip_prefix(folder)?.to_string_lossy().to_lowercase();
        let is_own = LICENCE_FILE_PREFIXES.iter().any(|name| path.starts_with(name));
        if entry.file_type().is_file() && (is_own || path.starts_with("fonts") && path.ends_with(".txt")) {
            found.push(read(entry.path())?);
            has_own |= is_own;
        }
    }
    if !has_own {
        let terms = spdx::Expression::parse_mode(terms, spdx::ParseMode::LAX).context("it names no known licence")?;
        found.extend(terms.requirements().filter_map(|term| term.req.license.id()).map(|id| id.text().to_owned()));
    }
    Ok(found)
}

fn read(path: &Path) -> Result<String> {
    let bytes = fs::read(path).with_context(|| format!("cannot read {}", path.display()))?;
    Ok(String::from_utf8_lossy(&bytes).replace("\r\n", "\n").trim().to_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_package_gives_its_own_files_or_else_the_standard_text_and_never_nothing() {
        let folder = tempfile::tempdir().unwrap();
        assert!(licences(folder.path(), "").is_err());
        assert!(licences(folder.path(), "ISC").unwrap()[0].contains("Permission to use, copy, modify"));
        fs::create_dir(folder.path().join("fonts")).unwrap();
        for (name, text) in [("LICENSE-MIT", "ours"), ("fonts/OFL.txt", "the font's"), ("README.md", "no licence")] {
            fs::write(folder.path().join(name), text).unwrap();
        }
        assert_eq!(licences(folder.path(), "MIT").unwrap(), ["ours", "the font's"]);
    }
}
