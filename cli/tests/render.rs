//! `epiglot render`, run as a user runs it.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use epiglot_offline::{AnalyzeOptions, AudioFormat, AudioReader, AudioWriter, SampleFormat, analyze};

const MONO: AudioFormat = AudioFormat::new(16_000, 1, SampleFormat::Int16);
const FRAMES: usize = 8_001;

/// A folder of one test's own, which holds `in.wav`.
struct Folder(PathBuf);

impl Folder {
    fn new(test: &str, format: AudioFormat, frames: usize) -> Self {
        let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(format!("render-{test}-{}", std::process::id()));
        fs::create_dir_all(&path).unwrap();
        let sawtooth = |frame: usize| (frame as f32 * 140.0 / format.sample_rate as f32).fract() - 0.5;
        let frame = |frame| (1..=format.channels).map(move |channel| 0.5 * sawtooth(frame) / channel as f32);
        let mut writer = AudioWriter::create(&path.join("in.wav"), format).unwrap();
        writer.write(&(0..frames).flat_map(frame).collect::<Vec<_>>()).unwrap();
        writer.finish().unwrap();
        Self(path)
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_epiglot"));
        command.current_dir(&self.0).arg("render").args(arguments.split(' '));
        command
    }

    /// What the command wrote to standard error, as `Err` if it failed.
    fn render(&self, arguments: &str) -> Result<String, String> {
        let output = self.command(arguments).output().unwrap();
        let message = String::from_utf8(output.stderr).unwrap();
        if output.status.success() { Ok(message) } else { Err(message) }
    }

    fn audio(&self, name: &str) -> (AudioFormat, Vec<f32>) {
        let reader = AudioReader::open(&self.0.join(name)).unwrap();
        (reader.format(), reader.read_to_end().unwrap())
    }

    /// Every file's path and bytes.
    fn contents(&self) -> Vec<(PathBuf, Vec<u8>)> {
        let paths = fs::read_dir(&self.0).unwrap().map(|entry| entry.unwrap().path());
        let mut files: Vec<_> = paths.map(|path| (path.clone(), fs::read(path).unwrap())).collect();
        files.sort();
        files
    }
}

impl Drop for Folder {
    fn drop(&mut self) {
        fs::remove_dir_all(&self.0).ok();
    }
}

#[test]
fn the_output_is_the_input_length_times_duration() {
    let folder = Folder::new("length", MONO, FRAMES);
    for latency in ["offline", "studio", "live", "instant"] {
        for (duration, frames) in [(0.2, 1_600), (0.75, 6_001), (1.0, 8_001), (1.3, 10_401), (5.0, 40_005)] {
            folder.render(&format!("in.wav out.wav --pitch -3 --duration {duration} --latency {latency}")).unwrap();
            assert_eq!(folder.audio("out.wav").1.len(), frames, "duration {duration}, {latency}");
        }
    }
}

#[test]
fn a_file_shorter_than_the_look_ahead_keeps_its_length() {
    for frames in [0, 1, 80] {
        let folder = Folder::new("short", MONO, frames);
        for output in ["out.wav", "out.flac"] {
            folder.render(&format!("in.wav {output} --pitch 5")).unwrap();
            assert_eq!(folder.audio(output).1.len(), frames);
        }
    }
}

#[test]
fn rate_channels_and_sample_format_are_kept() {
    use SampleFormat::*;
    for (sample_rate, channels, sample_format) in
        [(8_000, 1, Int8), (44_100, 2, Int16), (96_000, 1, Int24), (22_050, 3, Int32), (48_000, 2, Float32)]
    {
        let format = AudioFormat::new(sample_rate, channels, sample_format);
        let folder = Folder::new("format", format, FRAMES);
        folder.render("in.wav out.wav --pitch 4 --tract 0.9").unwrap();
        let (written, samples) = folder.audio("out.wav");
        assert_eq!((written, samples.len()), (format, FRAMES * channels));
    }
}

#[test]
fn deep_mono_is_marked_for_the_centre_loudspeaker() {
    for sample_format in [SampleFormat::Int24, SampleFormat::Int32, SampleFormat::Float32] {
        let folder = Folder::new("centre", AudioFormat::new(16_000, 1, sample_format), 10);
        let file = fs::read(folder.0.join("in.wav")).unwrap();
        assert_eq!((&file[20..22], &file[40..44]), (&[0xfe, 0xff][..], &[4, 0, 0, 0][..]), "{sample_format:?}");
    }
}

#[test]
fn the_limits_on_channels_are_named() {
    let folder = |channels| Folder::new("channels", AudioFormat::new(16_000, channels, SampleFormat::Int16), 800);
    assert_eq!(folder(26).render("in.wav out.wav --pitch 2").unwrap(), "");
    assert!(folder(27).render("in.wav out.wav").unwrap_err().contains("27 channels; a WAV file is read with 1 to 26"));
    assert_eq!(folder(8).render("in.wav out.flac").unwrap(), "");
    assert!(folder(9).render("in.wav out.flac").unwrap_err().contains("FLAC holds 8 channels, not 9"));
}

#[test]
fn no_flags_give_back_the_very_samples() {
    let folder = Folder::new("neutral", AudioFormat::new(16_000, 2, SampleFormat::Int16), FRAMES);
    for (output, magic) in [("out.wav", b"RIFF"), ("out.flac", b"fLaC")] {
        assert_eq!(folder.render(&format!("in.wav {output}")).unwrap(), "");
        assert!(folder.audio(output) == folder.audio("in.wav"));
        assert!(fs::read(folder.0.join(output)).unwrap().starts_with(magic));
    }
}

#[test]
fn an_integer_file_is_limited_where_it_would_clip() {
    let folder = Folder::new("limited", MONO, FRAMES);
    for output in ["out.wav", "out.flac"] {
        assert!(folder.render(&format!("in.wav {output} --pitch -12 --gain 11")).unwrap().contains("limited"));
        let samples = folder.audio(output).1;
        let peak = samples.iter().fold(0.0, |peak: f32, sample| peak.max(sample.abs()));
        assert!(samples.len() == FRAMES && (0.95..0.97).contains(&peak), "{output}: {peak}");
    }
}

#[test]
fn clipping_is_reported_with_a_gain_that_avoids_it() {
    let folder = Folder::new("clipping", MONO, FRAMES);
    let warning = folder.render("in.wav out.wav --gain 20").unwrap();
    let gain = warning.split(' ').skip_while(|word| *word != "--gain").nth(1).expect("no gain is suggested");
    assert_eq!(folder.render(&format!("in.wav out.wav --gain {gain}")).unwrap(), "");
}

#[test]
fn a_bad_value_names_the_flag_and_its_range() {
    let folder = Folder::new("range", MONO, FRAMES);
    for (flag, value, range) in [
        ("--pitch", "25", "-24 to 24 st"),
        ("--pitch", "NaN", "-24 to 24 st"),
        ("--tract", "long", "0.5 to 2"),
        ("--duration", "-1", "0.2 to 5"),
        ("--bypass", "maybe", "on or off"),
        ("--latency", "none", "offline, studio, live, instant"),
    ] {
        let message = folder.render(&format!("in.wav out.wav {flag} {value}")).unwrap_err();
        assert!(message.contains(flag) && message.contains(range), "{message}");
    }
    assert_eq!(folder.contents().len(), 1);
}

#[test]
fn the_input_is_never_overwritten() {
    let folder = Folder::new("same", MONO, FRAMES);
    fs::hard_link(folder.0.join("in.wav"), folder.0.join("link.wav")).unwrap();
    let before = folder.contents();
    for output in ["in.wav", "./in.wav", "link.wav"] {
        let message = folder.render(&format!("in.wav {output} --pitch 3")).unwrap_err();
        assert!(message.contains("is the input file"), "{message}");
    }
    assert!(folder.contents() == before);
}

#[test]
fn an_error_names_its_cause_and_leaves_every_file_as_it_was() {
    let folder = Folder::new("error", MONO, FRAMES);
    fs::write(folder.0.join("out.wav"), "an earlier take").unwrap();
    fs::write(folder.0.join("notes.txt"), "no audio").unwrap();
    let before = folder.contents();
    for (arguments, cause, code) in [
        ("missing.wav out.wav", "cannot read missing.wav", 3),
        ("notes.txt out.wav", "cannot read notes.txt", 3),
        ("in.wav out.wav --tract 9", "--tract", 2),
        ("in.wav out.wav --preset baritone", "old-man", 2),
        ("in.wav out.wav --follow midi", "--midi FILE", 2),
        ("in.wav out.wav --follow right", "in.wav is mono", 3),
        ("in.wav out.wav --pitch-tier in.wav", "not a text file", 3),
        ("in.wav out.mp3", ".wav or .flac", 4),
        ("in.wav notes.txt", ".wav or .flac", 4),
        ("in.wav nowhere/out.wav", "cannot write nowhere/out.wav", 4),
    ] {
        let message = folder.render(arguments).unwrap_err();
        assert!(message.contains(cause), "{message}");
        assert_eq!(folder.command(arguments).output().unwrap().status.code(), Some(code));
        assert!(folder.contents() == before, "{arguments}");
    }
}

#[test]
fn flags_override_a_preset() {
    let folder = Folder::new("preset", MONO, FRAMES);
    fs::write(folder.0.join("mine.toml"), "version = 1\npitch = 5\ntract = 0.8\n").unwrap();
    folder.render("in.wav preset.wav --pitch 0 --preset mine.toml").unwrap();
    folder.render("in.wav flags.wav --tract 0.8").unwrap();
    assert_eq!(folder.audio("preset.wav"), folder.audio("flags.wav"));
}

#[test]
fn tiers_and_notes_set_the_pitch_and_the_length() {
    let folder = Folder::new("tiers", MONO, FRAMES);
    fs::write(folder.0.join("pitch.csv"), "time_s,f0_hz\n0,220\n").unwrap();
    fs::write(folder.0.join("duration.csv"), "0,1\n0.5,2\n").unwrap();
    fs::write(folder.0.join("a3.mid"), b"MThd\0\0\0\x06\0\0\0\x01\0\x60MTrk\0\0\0\x08\0\x90\x39\x60\x7f\xff\x2f\0")
        .unwrap();
    for flags in ["--midi a3.mid", "--pitch-tier pitch.csv --duration-tier duration.csv"] {
        folder.render(&format!("in.wav out.wav {flags}")).unwrap();
        let pitch = analyze(&folder.0.join("out.wav"), &AnalyzeOptions::default(), |_| {}).unwrap().findings.pitch;
        let cents = 1200.0 * (pitch[pitch.len() / 2].hertz.unwrap() / 220.0).log2();
        assert!(cents.abs() < 10.0, "{flags}: {cents} cents");
    }
    let frames = folder.audio("out.wav").1.len();
    assert!(frames.abs_diff(12_002) <= 16, "{frames} frames");
}

#[test]
fn a_flag_without_effect_is_warned_of() {
    let folder = Folder::new("unused", MONO, FRAMES);
    let warnings = |flags| folder.render(&format!("in.wav out.wav --gain -12 {flags}")).unwrap();
    assert_eq!(warnings("--breath 6"), "warning: --breath has no effect; it needs Engine: Hybrid\n");
    assert!(warnings("--preset pressed --excitation noise --tension 20").contains("--tension has no effect"));
    fs::write(folder.0.join("pitch.csv"), "0,220\n").unwrap();
    for flags in ["--slack 1", "--centre 100", "--pitch-tier pitch.csv --intonation 200"] {
        assert!(warnings(flags).contains("has no effect"), "{flags}");
    }
    for flags in [
        "--centre 100 --preset lively",
        "--breath 6 --engine hybrid",
        "--preset monster --ring 3",
        "--preset breathy --engine tipw",
    ] {
        assert_eq!(warnings(flags), "", "{flags}");
    }
}

#[test]
fn a_pipe_carries_what_a_file_would() {
    let folder = Folder::new("pipe", MONO, FRAMES);
    folder.render("in.wav out.wav --pitch 3").unwrap();
    let piped =
        folder.command("- - --pitch 3").stdin(fs::File::open(folder.0.join("in.wav")).unwrap()).output().unwrap();
    assert!(piped.stdout == fs::read(folder.0.join("out.wav")).unwrap() && piped.stderr.is_empty());
}

#[test]
fn a_bad_file_in_a_folder_stops_no_other() {
    let folder = Folder::new("folder", MONO, FRAMES);
    fs::create_dir(folder.0.join("deep")).unwrap();
    fs::write(folder.0.join("bad.wav"), "no audio").unwrap();
    for name in ["in.aiff", "deep/take.mp3"] {
        fs::copy(folder.0.join("in.wav"), folder.0.join(name)).unwrap();
    }
    // The second time, the output is not taken for input.
    for _ in 0..2 {
        let output = folder.command(". out").output().unwrap();
        let message = String::from_utf8(output.stderr).unwrap();
        assert!(message.contains("bad.wav") && message.contains("1 of 4 files failed"), "{message}");
        assert_eq!(output.status.code(), Some(5));
    }
    for name in ["out/in.wav", "out/in.aiff.wav", "out/deep/take.wav"] {
        assert!(folder.audio(name) == folder.audio("in.wav"), "{name}");
    }
    assert!(folder.render(". .").unwrap_err().contains("input folder"));
}

#[cfg(unix)]
#[test]
fn ctrl_c_and_a_full_disk_leave_every_file_as_it_was() {
    let folder = Folder::new("stopped", MONO, 120 * 16_000);
    fs::write(folder.0.join("out.flac"), "an earlier take").unwrap();
    let before = folder.contents();

    let mut child = folder.command("in.wav out.flac --pitch 3 --duration 5").spawn().unwrap();
    while fs::read_dir(&folder.0).unwrap().count() == before.len() && child.try_wait().unwrap().is_none() {
        std::thread::sleep(std::time::Duration::from_millis(1));
    }
    Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(130));
    assert!(folder.contents() == before);

    let limited =
        ["-c", "trap '' XFSZ; ulimit -f 16; exec \"$0\" render in.wav out.flac", env!("CARGO_BIN_EXE_epiglot")];
    assert_eq!(Command::new("sh").current_dir(&folder.0).args(limited).output().unwrap().status.code(), Some(4));
    assert!(folder.contents() == before);
}
