//! The built program, as a shell sees it.

use std::process::{Command, Output};

fn run(arguments: &[&str]) -> (Option<i32>, String) {
    let home = tempfile::tempdir().unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_epiglot-standalone"));
    command.env("HOME", home.path()).env("XDG_CONFIG_HOME", home.path());
    let Output { status, stdout, stderr } = command.args(["--backend", "dummy"]).args(arguments).output().unwrap();
    (status.code(), String::from_utf8([stdout, stderr].concat()).unwrap())
}

#[test]
fn it_tells_its_version_and_its_devices() {
    assert_eq!(run(&["--version"]), (Some(0), format!("epiglot-standalone {}\n", env!("CARGO_PKG_VERSION"))));
    for arguments in [&["--list-devices"][..], &["--input-device", ""]] {
        let (status, text) = run(arguments);
        assert!(status == Some(0) && text.contains("Silence  [dummy]  (default)"), "{text}");
    }
}

#[test]
fn a_preset_that_is_not_there_ends_it_before_any_voice_goes_out() {
    let (status, text) = run(&["--no-window", "--preset", "chiId"]);
    assert!(status == Some(1) && text.contains("'chiId' is no preset") && text.contains("Child"), "{text}");
}
