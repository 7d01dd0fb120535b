//! Every command spares a file that it did not write, unless it is told to overwrite.

use std::fs;

use crate::{Folder, tone};

/// Each kind of output, with its name last. `in.wav` and `low.wav` are the recordings.
const SOUNDS: [&str; 3] = ["render @ out.wav", "render @ out.flac", "transplant @ in.wav out.wav"];
const TEXTS_AND_PICTURES: [&str; 9] = [
    "analyze @ --f0 out.csv",
    "analyze @ --f0 out.PitchTier",
    "analyze @ --epochs out.txt",
    "analyze @ --epochs out.PointProcess",
    "analyze @ --formants out.csv",
    "analyze @ --lpc out.csv",
    "fit @ --model rfc out.json",
    "fit @ /dev/null --model rfc --plot out.png",
    "match in.wav @ out.toml",
];

/// A folder with two recordings, and each command's output and its arguments for either recording.
fn jobs() -> impl Iterator<Item = (Folder, &'static str, [String; 2])> {
    SOUNDS.into_iter().chain(TEXTS_AND_PICTURES).map(|command| {
        let (folder, seconds) = (Folder::new(), if command.starts_with("match") { 3.0 } else { 0.3 });
        folder.record("in.wav", &[tone(140.0, seconds)]);
        folder.record("low.wav", &[tone(110.0, seconds)]);
        let command_for = |input| command.replace('@', input).replace("/dev/null", NOWHERE);
        (folder, command.rsplit(' ').next().unwrap(), ["in.wav", "low.wav"].map(command_for))
    })
}

const NOWHERE: &str = if cfg!(windows) { "NUL" } else { "/dev/null" };

#[test]
fn every_output_keeps_a_strangers_file_and_replaces_its_own() {
    for (folder, output, [one, other]) in jobs() {
        let notes = "time_s,f0_hz\n0.5,100\n";
        folder.write(output, notes);
        let warning = folder.run(&one);
        assert!(warning.contains(&format!("kept as {output}.kept\n")), "{one}: {warning}");
        let first = folder.bytes(output);
        assert!(!folder.run(&other).contains("kept") && folder.bytes(output) != first, "{other}");

        folder.write(output, folder.bytes("low.wav"));
        assert!(!folder.run(&format!("{one} --overwrite")).contains("kept") && folder.bytes(output) == first, "{one}");
        assert_eq!(folder.names("."), format!("in.wav low.wav {output} {output}.kept"));
        assert_eq!(folder.bytes(&format!("{output}.kept")), notes.as_bytes());
    }
}

#[test]
fn a_write_protected_file_is_refused_even_with_overwrite() {
    let join = (Folder::new(), "out.wav", ["join out.wav in.wav".to_owned(), String::new()]);
    for (folder, output, [command, _]) in jobs().chain([join]) {
        folder.write(output, "protected");
        protect(&folder, output);
        let names = folder.names(".");
        for flag in ["", " --overwrite"] {
            assert!(folder.ends(4, &format!("{command}{flag}")).contains("write-protected"), "{command}");
        }
        assert_eq!((folder.bytes(output), folder.names(".")), (b"protected".to_vec(), names));
    }
    let folder = Folder::new();
    folder.run("render . out");
    protect(&folder, "out/in.wav");
    assert!(folder.ends(5, "render . out --overwrite").contains("write-protected"));
}

fn protect(folder: &Folder, name: &str) {
    let mut permissions = fs::metadata(folder.path(name)).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(folder.path(name), permissions).unwrap();
}

#[test]
fn a_wildcard_over_takes_loses_none() {
    for (command, names) in [
        ("render", "t/alto.wav t/bass.wav"),
        ("render", "t/take1.wav t/take2.wav"),
        ("transplant", "t/a.flac t/b.flac t/c.flac"),
        ("transplant", "t/1.wav t/2.wav t/3.wav"),
    ] {
        let folder = Folder::new();
        let takes = names.split(' ').zip(0_u8..).map(|(name, take)| (name, tone(120.0 + f32::from(take), 0.2)));
        let (last, original) =
            takes.map(|(name, take)| (name, folder.record(name, &[take]))).collect::<Vec<_>>().pop().unwrap();
        let slip = format!("{command} {names}");
        assert!(folder.run(&slip).contains("kept as") && !folder.run(&slip).contains("kept"));
        assert!(folder.bytes(&format!("{last}.kept")) == original);
    }
}

#[test]
fn the_last_of_some_numbered_takes_is_refused_unless_a_script_may_have_made_it() {
    for (slip, script) in [("render", "--duration 1.5"), ("transplant t/take0.wav", "--overwrite")] {
        let folder = Folder::new();
        if slip != "render" {
            folder.record("t/take0.wav", &[tone(110.0, 0.25)]);
        }
        folder.record("t/take1.wav", &[tone(120.0, 0.2)]);
        let take = folder.record("t/take2.wav", &[tone(130.0, 0.3)]);
        let slip = format!("{slip} t/take1.wav t/take2.wav");
        assert!(
            folder.ends(2, &slip).contains("looks like one of the recordings") && folder.bytes("t/take2.wav") == take
        );
        folder.run(&format!("{slip} {script}"));
        assert!(!folder.run(&slip).contains("kept"));
    }
}

#[test]
fn a_wildcard_over_results_loses_none() {
    for making in ["render in.wav @", "join @ in.wav"] {
        let folder = Folder::new();
        for name in ["part_a.wav", "part_b.wav"] {
            folder.run(&making.replace('@', name));
        }
        let second = folder.bytes("part_b.wav");
        for pitch in [3, 4] {
            folder.run(&format!("render part_a.wav part_b.wav --pitch {pitch}"));
        }
        assert!(folder.bytes("part_b.wav.kept") == second && !folder.path("part_b.wav.kept2").exists());
    }
}

#[test]
fn a_script_that_uses_its_names_again_leaves_no_litter() {
    let folder = Folder::new();
    // As `mktemp` leaves it.
    folder.write("out.wav", "");
    for (input, hertz) in [("a.wav", 120.0), ("b.flac", 130.0), ("c.wav", 150.0)] {
        folder.record(input, &[tone(hertz, 0.4)]);
        for step in ["render @ mid.wav --pitch 2", "render mid.wav out.wav", "transplant @ in.wav out.wav"] {
            assert!(!folder.run(&step.replace('@', input)).contains("kept"), "{step}");
        }
        fs::remove_file(folder.path(input)).unwrap();
    }
    assert_eq!(folder.names("."), "in.wav mid.wav out.wav");
}

#[test]
fn an_unstamped_file_with_the_very_same_bytes_is_not_kept() {
    let folder = Folder::new();
    folder.write("out.wav", folder.bytes("in.wav"));
    assert_eq!((folder.run("render in.wav out.wav"), folder.names(".")), (String::new(), "in.wav out.wav".to_owned()));
}

#[test]
fn an_edited_result_is_kept() {
    let edits =
        [("out.wav", "data", "DATA"), ("out.toml", "pitch = ", "pitch = +"), ("out.PitchTier", "= 0\n", "= 0 \n")];
    for (folder, output, [command, _]) in jobs() {
        let Some((_, old, new)) = edits.into_iter().find(|(name, ..)| *name == output) else { continue };
        folder.run(&command);
        let mut edited = folder.bytes(output);
        let start = edited.windows(old.len()).position(|bytes| bytes == old.as_bytes()).unwrap();
        edited.splice(start..start + old.len(), new.bytes());
        folder.write(output, &edited);
        folder.run(&command);
        assert!(folder.bytes(&format!("{output}.kept")) == edited, "{command}");
    }
}

#[test]
fn overwrite_holds_for_joins_and_folders_and_never_for_an_input() {
    let folder = Folder::new();
    for (name, command) in [("in1.wav", "join in1.wav in.wav"), ("out/in.wav", "render t out")] {
        folder.record("t/in.wav", &[tone(140.0, 0.5)]);
        folder.record(name, &[tone(100.0, 0.1)]);
        assert_eq!((folder.run(&format!("{command} --overwrite")), folder.samples(name).len()), (String::new(), 4_000));
    }
    assert_eq!((folder.names("."), folder.names("out")), ("in.wav in1.wav out t".to_owned(), "in.wav".to_owned()));
    for command in ["render in.wav in.wav", "join in.wav in.wav", "transplant in1.wav in.wav in.wav"] {
        folder.ends(2, &format!("{command} --overwrite"));
    }
}
