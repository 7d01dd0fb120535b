//! Bundles for macOS, under Epiglot's own identifiers. Each is signed without an identity, which Apple silicon needs.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use crate::files::{clear, place};
use crate::project::{APP_BINARY, run};

const VERSION: &str = env!("CARGO_PKG_VERSION");
/// The oldest macOS that runs all of Epiglot: the app's sound library links to a function that came with it.
const OLDEST_SYSTEM: &str = "14.2";

#[derive(Clone, Copy)]
pub enum Kind {
    Vst3,
    Clap,
    App,
}

impl Kind {
    fn ending(self) -> &'static str {
        ["vst3", "clap", "app"][self as usize]
    }

    fn package_type(self) -> &'static str {
        if matches!(self, Self::App) { "APPL" } else { "BNDL" }
    }

    fn executable(self) -> &'static str {
        if matches!(self, Self::App) { APP_BINARY } else { "Epiglot" }
    }
}

pub fn bundle(kind: Kind, binary: &Path, folder: &Path) -> Result<PathBuf> {
    let bundle = folder.join("Epiglot").with_extension(kind.ending());
    clear(&bundle)?;
    place(binary, &bundle.join("Contents/MacOS").join(kind.executable()))?;
    std::fs::write(bundle.join("Contents/PkgInfo"), format!("{}????", kind.package_type()))?;
    std::fs::write(bundle.join("Contents/Info.plist"), property_list(kind))?;
    sign(&bundle).map(|()| bundle)
}

pub fn sign(path: &Path) -> Result<()> {
    run(Command::new("codesign").args(["--force", "--sign", "-"]).arg(path))
}

fn strings(pairs: &[(&str, &str)]) -> String {
    pairs.iter().map(|(key, value)| format!("  <key>{key}</key><string>{value}</string>\n")).collect()
}

fn property_list(kind: Kind) -> String {
    let common = strings(&[
        ("CFBundleExecutable", kind.executable()),
        ("CFBundleIdentifier", &format!("org.epiglot.epiglot.{}", kind.ending())),
        ("CFBundleName", "Epiglot"),
        ("CFBundlePackageType", kind.package_type()),
        ("CFBundleShortVersionString", VERSION),
        ("CFBundleVersion", VERSION),
    ]);
    let own = match kind {
        Kind::Vst3 | Kind::Clap => String::new(),
        Kind::App => strings(&[
            ("LSMinimumSystemVersion", OLDEST_SYSTEM),
            ("NSMicrophoneUsageDescription", "Epiglot changes the voice from your microphone."),
        ]),
    };
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<plist version=\"1.0\"><dict>\n{common}{own}  \
         <key>NSHighResolutionCapable</key><true/>\n</dict></plist>\n"
    )
}

#[test]
fn each_bundle_has_an_identifier_of_its_own_and_the_releases_version() {
    for kind in [Kind::Vst3, Kind::Clap, Kind::App] {
        let list = property_list(kind);
        assert!(
            list.contains(&format!(">org.epiglot.epiglot.{}<", kind.ending()))
                && list.contains(&format!(">{VERSION}<"))
        );
        assert_eq!(list.contains("Microphone"), matches!(kind, Kind::App));
    }
}

#[test]
fn the_app_asks_for_the_system_that_the_readme_names() {
    assert!(property_list(Kind::App).contains(&strings(&[("LSMinimumSystemVersion", OLDEST_SYSTEM)])));
    assert!(include_str!("../../README.md").contains(&format!("| macOS {OLDEST_SYSTEM} or later |")));
}
