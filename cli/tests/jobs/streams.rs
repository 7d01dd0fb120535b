use std::process::{Command, Output, Stdio};

use crate::{Folder, tone};

/// Runs a `script` in which `$0` is the command.
fn shell(folder: &Folder, script: &str) -> Command {
    let mut command = Command::new("sh");
    command.current_dir(&folder.0).args(["-c", script, env!("CARGO_BIN_EXE_epiglot")]);
    command
}

#[test]
fn a_stream_gets_what_a_file_would() {
    for command in [
        "render in.wav @",
        "join @ in.wav in.wav",
        "transplant in.wav in.wav @",
        "analyze in.wav --f0 @",
        "analyze in.wav --lpc @",
        "fit in.wav @ --model rfc",
    ] {
        let folder = Folder::new();
        let to = |name: &str| format!("\"$0\" {}", command.replace('@', name));
        let wanted = folder.command(&command.replace('@', "/dev/stdout")).output().unwrap().stdout;
        for script in [
            format!("{} | cat > got", to("/dev/stdout")),
            format!("{} 3>&1 >/dev/null | cat > got", to("/dev/fd/3")),
            format!("mkfifo pipe; cat pipe > got & {} && wait && test -p pipe", to("pipe")),
            format!("echo > all; {} >> all && tail -c +2 all > got", to("/dev/stdout")),
            format!("{} && test -c /dev/null", to("/dev/null")),
        ] {
            assert!(shell(&folder, &script).output().unwrap().status.success(), "{script}");
            assert!(folder.bytes("got") == wanted, "{script}");
        }
        folder.run(&command.replace('@', "file"));
        if wanted.starts_with(b"RIFF") {
            assert!(folder.samples("got") == folder.samples("file"), "{command}");
        } else {
            assert!(wanted == folder.bytes("file"), "{command}");
        }
    }
}

#[test]
fn a_descriptor_that_is_open_for_reading_is_no_output() {
    let folder = Folder::new();
    let original = folder.bytes("in.wav");
    for script in ["\"$0\" render in.wav /dev/fd/3 3>&-", "cp in.wav b.wav; \"$0\" render b.wav /dev/stdin < in.wav"] {
        assert_eq!(shell(&folder, script).output().unwrap().status.code(), Some(4), "{script}");
        assert!(folder.bytes("in.wav") == original);
    }
}

#[test]
fn a_closed_pipe_ends_a_job_quietly_and_costs_no_other_output() {
    let folder = Folder::new();
    let closed = || {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        writer
    };
    for arguments in ["render in.wav -", "render in.wav /dev/stdout", "analyze in.wav --lpc /dev/stdout --f0 f0.csv"] {
        let Output { status, stderr, .. } = folder.command(arguments).stdout(closed()).output().unwrap();
        assert!(status.success() && stderr.is_empty(), "{arguments}");
    }
    assert!(folder.command("render in.wav out.wav --breath 3").stderr(closed()).status().unwrap().success());
    assert_eq!(folder.names("."), "f0.csv in.wav out.wav");
}

#[test]
fn a_hang_up_tidies_up_unless_it_was_being_ignored() {
    for (trap, signal, code, left) in [
        ("trap '' HUP", "HUP", 0, "in.wav out.wav"),
        ("trap '' HUP", "TERM", 130, "in.wav"),
        (":", "HUP", 130, "in.wav"),
    ] {
        // Nothing undoes an ignored signal for a child, so tests that run under `nohup` cannot see the last case.
        let folder = Folder::new();
        if trap == ":" && shell(&folder, "kill -HUP $$").status().unwrap().success() {
            continue;
        }
        folder.record("in.wav", &[tone(140.0, 60.0)]);
        let script = format!("{trap}; exec \"$0\" render in.wav out.wav --pitch 3 --duration 5");
        let mut child = shell(&folder, &script).stderr(Stdio::null()).spawn().unwrap();
        while folder.names(".") == "in.wav" && child.try_wait().unwrap().is_none() {
            std::thread::sleep(std::time::Duration::from_millis(1));
        }
        shell(&folder, &format!("kill -{signal} {}", child.id())).status().unwrap();
        assert_eq!((child.wait().unwrap().code(), folder.names(".").as_str()), (Some(code), left), "{trap}, {signal}");
    }
}
