use crate::*;

impl Folder {
    fn median_after(&self, flags: &str) -> String {
        assert_eq!(self.run(&format!("render in.wav out.wav {flags}")), "");
        let summary = String::from_utf8(self.command("analyze out.wav").output().unwrap().stdout).unwrap();
        summary.lines().find_map(|line| line.strip_prefix("Pitch   ")?.strip_suffix(" Hz (median)")).unwrap().to_owned()
    }
}

#[test]
fn notes_and_a_scala_file_of_any_line_ending_steer_the_tuner() {
    let folder = Folder::new();
    assert_eq!(folder.median_after("--follow scale --notes eB,a"), "156");
    for ending in ["\n", "\r\n", "\r"] {
        folder.write("a.scl", ["! a.scl", "Fifths", "2", "4/3", "2/1", ""].join(ending));
        assert_eq!(folder.median_after("--follow scale --scala a.scl --key A --tuning 450"), "150");
    }
}

#[test]
fn notes_that_cannot_be_read_or_are_not_used_are_named() {
    let folder = Folder::new();
    folder.write("a.scl", "name\n1\nfifth");
    assert!(folder.ends(3, "render in.wav out.wav --follow scale --scala a.scl").contains("a.scl: line 3"));
    assert!(folder.ends(2, "render in.wav out.wav --notes C,H").contains("'H' is not a note"));
    assert!(folder.ends(2, "render in.wav out.wav --harmony-1 2 --notes midi").contains("--midi FILE"));
    assert!(folder.ends(2, "render in.wav out.wav --follow scale --notes-from scala").contains("--scala FILE"));
    assert!(folder.run("render in.wav out.wav --notes C").contains("--notes has no effect"));
}

#[test]
fn stereo_gives_a_mono_recording_two_channels_of_its_length() {
    let folder = Folder::new();
    assert_eq!(folder.run("render in.wav out.wav --stereo --harmony-1 2 --harmony-1-pan 100 --length 0.5"), "");
    let (input, output) = (folder.samples("in.wav"), folder.samples("out.wav"));
    assert!(output.iter().step_by(2).eq(&input) && !output[1..].iter().step_by(2).eq(&input));
}

#[test]
fn drums_that_are_left_out_of_a_midi_file_are_named() {
    let folder = Folder::new();
    folder.write("a.mid", b"MThd\0\0\0\x06\0\0\0\x01\0\x60MTrk\0\0\0\x0c\0\x90\x39\x60\0\x99\x24\x60\x40\xff\x2f\0");
    assert!(folder.run("render in.wav out.wav --midi a.mid").starts_with("warning: a.mid has 1 note on channel 10"));
}
