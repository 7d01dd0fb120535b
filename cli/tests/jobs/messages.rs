//! What a name or a file holds never steers the terminal.

use crate::Folder;

const CLEAR: &str = "\x1b[2J";

#[test]
fn control_characters_are_written_out() {
    let folder = Folder::new();
    folder.write("cell.csv", format!("time,f0\n0.5,{CLEAR}\n"));
    folder.write("key.toml", "version = 1\n\"\\u001b[2J\" = 1\n");
    folder.write("name.scl", format!("A scale\n{CLEAR}\n"));
    let mut commands = vec![
        "render @.wav out.wav",
        "render in.wav out.wav --pitch-tier cell.csv",
        "render in.wav out.wav --preset key.toml",
        "render in.wav out.wav --preset @",
        "render in.wav out.wav --scala name.scl",
        "render in.wav out.wav @.wav",
        "render in.wav out.wav --pitch @",
        "@",
    ];
    // Windows allows no such name.
    if cfg!(unix) {
        folder.write(&format!("t/{CLEAR}.avi"), "no sound");
        commands.extend(["render t out", "render in.wav @loud.wav --gain 24"]);
    }
    for command in commands {
        let output = folder.command(&command.replace('@', CLEAR)).output().unwrap();
        let message = String::from_utf8(output.stderr).unwrap();
        assert!(message.contains(r"\u{1b}[2J") && !message.contains('\x1b'), "{command}: {message:?}");
    }
}

#[test]
fn a_presets_bad_syntax_is_told_in_one_line() {
    let folder = Folder::new();
    folder.write("bad.toml", format!("version = 1\npitch = {CLEAR}\n"));
    let message = folder.ends(3, "render in.wav out.wav --preset bad.toml");
    assert!(message.contains("line 2") && message.lines().count() == 1 && !message.contains(r"\n"), "{message:?}");
}
