use std::fs::File;

use crate::{Folder, RATE, tone};

#[test]
fn length_is_met_to_the_sample() {
    let folder = Folder::new();
    folder.write("ramp.csv", "0,0.5\n0.5,3\n");
    folder.write("steps.csv", "start,end,ratio\n0.1,0.2,4\n0.3,0.35,0.3\n");
    let curve = "[curves.duration]\ntimebase = 'phrase'\npoints = [{time = 0, value = 2}, {time = 0.3, value = 1}]";
    folder.write("phrases.toml", format!("version = 1\nduration = 1.4\n{curve}"));
    for flags in ["--latency live", "--duration-tier ramp.csv", "--duration-tier steps.csv", "--preset phrases.toml"] {
        for (seconds, frames) in [(0.1, 800), (0.33337, 2_667), (1.7, 13_600), (2.5, 20_000)] {
            folder.run(&format!("render in.wav out.wav --length {seconds} {flags}"));
            assert_eq!(folder.samples("out.wav").len(), frames, "{seconds} s, {flags}");
        }
    }
}

#[test]
fn a_tier_keeps_its_shape_within_a_length() {
    let folder = Folder::new();
    folder.record("in.wav", &[[tone(140.0, 0.25), vec![0.0; RATE / 2], tone(140.0, 0.25)].concat()]);
    folder.write("tier.csv", "start,end,ratio\n0,0.25,3\n");
    assert_eq!(folder.run("render in.wav out.wav --length 1.2 --duration-tier tier.csv"), "");
    let samples = folder.samples("out.wav");
    let is_loud = |block: &[f32]| block.iter().any(|sample| sample.abs() > 0.02);
    let loud: Vec<_> = samples.chunks(RATE / 100).map(is_loud).collect();
    let runs: Vec<_> = loud.chunk_by(|one, next| one == next).map(<[bool]>::len).collect();
    let near = runs.iter().zip([60, 40, 20]).all(|(&centiseconds, wanted)| centiseconds.abs_diff(wanted) <= 3);
    assert!(runs.len() == 3 && near, "{runs:?}");
    assert!(folder.run("render in.wav out.wav --length 4 --duration-tier tier.csv").contains("held at its limit"));
}

#[test]
fn length_holds_for_pipes_and_for_each_file_of_a_folder() {
    let folder = Folder::new();
    let input = File::open(folder.path("in.wav")).unwrap();
    folder.write("piped.wav", folder.command("render - - --length 0.7").stdin(input).output().unwrap().stdout);
    assert_eq!(folder.samples("piped.wav").len(), 5_600);

    folder.record("tiny.wav", &[tone(140.0, 0.1)]);
    assert!(folder.ends(5, "render . out --length 1").contains("tiny.wav lasts 0.100 s"));
    assert_eq!(["out/in.wav", "out/piped.wav"].map(|name| folder.samples(name).len()), [RATE; 2]);
}

#[test]
fn a_length_that_cannot_be_met_is_refused() {
    let folder = Folder::new();
    for (flags, code, cause) in [
        ("2.501", 3, "0.2 to 5 times"),
        ("0.099", 3, "0.2 to 5 times"),
        ("1 --duration 2", 2, "--duration"),
        ("-1", 2, "seconds above 0"),
        ("NaN", 2, "seconds above 0"),
    ] {
        assert!(folder.ends(code, &format!("render in.wav out.wav --length {flags}")).contains(cause), "{flags}");
    }
    assert_eq!(folder.names("."), "in.wav");
}

#[test]
fn times_past_the_end_are_warned_of() {
    let folder = Folder::new();
    let model = |start: &str, end: &str| {
        let elements = format!(r#"[{{"kind": "rise", "end_s": {end}, "end_hz": 200}}]"#);
        format!(r#"{{"version": 1, "model": "rfc", "start_s": {start}, "start_hz": 100, "elements": {elements}}}"#)
    };
    // One note, after some ticks of 5.2 ms.
    let midi =
        |ticks: char| format!("MThd\0\0\0\x06\0\0\0\x01\0\x60MTrk\0\0\0\x08{ticks}\u{90}\x39\x60\x7f\u{ff}\x2f\0");
    for (flag, text, warns) in [
        ("--pitch-tier", "100,150\n400,200\n".to_owned(), true),
        ("--pitch-tier", "0,150\n400,200\n".to_owned(), true),
        ("--duration-tier", "0,1\n2,1\n3,2\n".to_owned(), true),
        ("--model", model("0", "450"), true),
        ("--midi", midi('\x7f'), true),
        ("--pitch-tier", "0,150\n2,200\n".to_owned(), false),
        ("--duration-tier", "0,2\n999,2\n".to_owned(), false),
        ("--model", model("0.1", "0.45"), false),
        ("--duration 2 --midi", midi('\x7f'), false),
    ] {
        folder.write("times", text.chars().map(|character| character as u8).collect::<Vec<_>>());
        let warning = folder.run(&format!("render in.wav out.wav {flag} times"));
        assert_eq!(warning.starts_with("warning: times ") && warning.contains("past the end"), warns, "{flag} {text}");
    }
}
