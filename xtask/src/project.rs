//! The workspace, and building its programs for a system.

use std::path::PathBuf;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use cargo_metadata::{Message, MetadataCommand};

pub const PLUGIN_PACKAGE: &str = "epiglot-plugin";
pub const APP_PACKAGE: &str = "epiglot-app";
pub const COMMAND_PACKAGE: &str = "epiglot";
pub const APP_BINARY: &str = "epiglot-standalone";

/// What `--target` takes for both kinds of Mac in one file.
pub const UNIVERSAL: &str = "universal-apple-darwin";
const MACS: [&str; 2] = ["aarch64-apple-darwin", "x86_64-apple-darwin"];
/// The oldest macOS that the code is compiled for. A host loads a plugin on any system, so the plugin checks for the
/// macOS 14 that its window needs. A target of 14 or more would compile that check out.
const MACOS_DEPLOYMENT_TARGET: &str = "11.0";

/// Where the workspace keeps its sources and its builds.
pub struct Project {
    pub root: PathBuf,
    pub target: PathBuf,
}

/// The system that is built for, and how.
#[derive(Clone, Default)]
pub struct Build {
    pub triple: String,
    /// Whether a flag named the target. Only then is cargo given it.
    is_named: bool,
    /// Cargo's flags, without the target. They always name a profile.
    pub flags: Vec<String>,
}

impl Build {
    /// A release build for this machine, unless `flags` name a profile or a target.
    pub fn new(flags: &[&str]) -> Result<Self> {
        let words = flags
            .iter()
            .flat_map(|flag| flag.strip_prefix("--target=").map_or(vec![*flag], |triple| vec!["--target", triple]));
        let mut flags: Vec<String> = words.map(str::to_owned).collect();
        if !flags.iter().any(|flag| flag == "--release" || flag.starts_with("--profile")) {
            flags.push("--release".to_owned());
        }
        let Some(at) = flags.iter().position(|flag| flag == "--target") else {
            let output = Command::new("rustc").args(["--print", "host-tuple"]).output().context("cannot run rustc")?;
            return Ok(Self { triple: String::from_utf8(output.stdout)?.trim().to_owned(), is_named: false, flags });
        };
        flags.remove(at);
        ensure!(flags.get(at).is_some_and(|triple| !triple.starts_with('-')), "--target needs a value");
        Ok(Self { triple: flags.remove(at), is_named: true, flags })
    }

    /// The target's system, named as in `std::env::consts::OS`.
    pub fn system(&self) -> &'static str {
        [("windows", "windows"), ("apple", "macos")]
            .into_iter()
            .find(|(word, _)| self.triple.contains(word))
            .map_or("linux", |(_, name)| name)
    }

    pub fn processor(&self) -> &str {
        self.triple.split('-').next().unwrap_or_default()
    }

    /// The targets that cargo builds: two for a universal Mac build, and otherwise one.
    pub fn triples(&self) -> Vec<&str> {
        if self.triple == UNIVERSAL { MACS.into() } else { vec![&self.triple] }
    }

    pub fn with(&self, flags: &[&str]) -> Self {
        Self {
            flags: self.flags.iter().cloned().chain(flags.iter().map(ToString::to_string)).collect(),
            ..self.clone()
        }
    }
}

impl Project {
    pub fn find() -> Result<Self> {
        let metadata = MetadataCommand::new().no_deps().exec().context("cannot find the workspace")?;
        Ok(Self { root: metadata.workspace_root.into(), target: metadata.target_directory.into() })
    }

    /// The cargo that runs this task, or the one in `EPIGLOT_CARGO`, in the workspace's root.
    pub fn cargo(&self) -> Command {
        let program = ["EPIGLOT_CARGO", "CARGO"].into_iter().find_map(std::env::var_os);
        let mut cargo = Command::new(program.unwrap_or_else(|| "cargo".into()));
        cargo.current_dir(&self.root);
        cargo
    }

    /// Builds these packages together. Gives the program or the library of each.
    pub fn build<const N: usize>(&self, packages: [&str; N], build: &Build) -> Result<[PathBuf; N]> {
        let built: Vec<_> =
            build.triples().into_iter().map(|triple| self.build_for(packages, build, triple)).collect::<Result<_>>()?;
        let mut paths = built[0].clone();
        for (index, path) in paths.iter_mut().enumerate().filter(|_| built.len() > 1) {
            *path = self.target.join(UNIVERSAL).join(path.file_name().unwrap_or_default());
            std::fs::create_dir_all(self.target.join(UNIVERSAL))?;
            run(Command::new("lipo")
                .args(["-create", "-output"])
                .arg(&*path)
                .args(built.iter().map(|paths| &paths[index])))?;
        }
        Ok(paths)
    }

    fn build_command(&self, packages: &[&str], build: &Build, triple: &str) -> Command {
        let mut cargo = self.cargo();
        cargo.args(["build", "--message-format=json-render-diagnostics"]).args(&build.flags);
        cargo.args(packages.iter().flat_map(|package| ["--package", package]));
        cargo.args(build.is_named.then_some(["--target", triple]).into_iter().flatten());
        if build.system() == "macos" {
            cargo.env("MACOSX_DEPLOYMENT_TARGET", MACOS_DEPLOYMENT_TARGET);
        }
        cargo
    }

    fn build_for<const N: usize>(&self, packages: [&str; N], build: &Build, triple: &str) -> Result<[PathBuf; N]> {
        let mut cargo = self.build_command(&packages, build, triple);
        let output = cargo.stderr(Stdio::inherit()).output().context("cannot run cargo")?;
        ensure!(output.status.success(), "cannot build {}", packages.join(" and "));
        let mut paths = packages.map(|_| PathBuf::new());
        for message in Message::parse_stream(&output.stdout[..]) {
            let Message::CompilerArtifact(artifact) = message? else { continue };
            let name = artifact.target.name.replace('_', "-").replace("standalone", "app");
            let library =
                artifact.filenames.iter().find(|file| matches!(file.extension(), Some("so" | "dll" | "dylib")));
            if let Some((index, file)) =
                packages.iter().position(|package| *package == name).zip(artifact.executable.as_ref().or(library))
            {
                paths[index] = file.into();
            }
        }
        ensure!(paths.iter().all(|path| path.is_file()), "cargo did not say where it built {}", packages.join(" and "));
        Ok(paths)
    }
}

/// Fails unless the tool runs and succeeds.
pub fn run(command: &mut Command) -> Result<()> {
    let name = command.get_program().display().to_string();
    let status = command.status().with_context(|| format!("cannot run {name}"))?;
    ensure!(status.success(), "{name} ended with {status}");
    Ok(())
}

#[test]
fn a_tool_that_fails_or_is_missing_fails_the_build() {
    assert!(run(Command::new("rustc").arg("--no-such-flag").stderr(Stdio::null())).is_err());
    assert!(run(&mut Command::new("no-such-tool")).unwrap_err().to_string().contains("no-such-tool"));
}

#[test]
fn a_build_for_macos_keeps_the_plugins_check_for_version_14() {
    let project = Project { root: PathBuf::new(), target: PathBuf::new() };
    let build = Build::new(&["--target", UNIVERSAL]).unwrap();
    for triple in build.triples() {
        let cargo = project.build_command(&[PLUGIN_PACKAGE], &build, triple);
        let (_, version) = cargo.get_envs().find(|(name, _)| *name == "MACOSX_DEPLOYMENT_TARGET").unwrap();
        assert!(version.unwrap().to_str().unwrap().parse::<f32>().unwrap() < 14.0, "{triple}");
    }
}
