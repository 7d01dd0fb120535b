//! What the commands do to the files around them, run as a user runs them.

mod channels;
mod folders;
mod limits;
mod markers;
mod messages;
mod notes;
mod overwriting;
#[cfg(target_os = "linux")]
mod saved;
mod slips;
#[cfg(unix)]
mod streams;
mod takes;
mod timing;
mod voices;

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use epiglot_offline::{AudioFormat, AudioReader, AudioWriter, SampleFormat};
use tempfile::TempDir;

const RATE: usize = 8_000;

/// A folder that holds `in.wav`, half a second at 140 Hz.
struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        let folder = Self(TempDir::new().unwrap());
        folder.record("in.wav", &[tone(140.0, 0.5)]);
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    fn bytes(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap_or_else(|cause| panic!("{name}: {cause}"))
    }

    /// Writes a recording, and gives its bytes.
    fn record(&self, name: &str, channels: &[Vec<f32>]) -> Vec<u8> {
        self.write(name, "");
        let format = AudioFormat::new(RATE as u32, channels.len(), SampleFormat::Int16);
        let mut writer = AudioWriter::create(&self.path(name), format).unwrap();
        let frame = |frame: usize| channels.iter().map(move |channel| channel[frame]);
        writer.write(&(0..channels[0].len()).flat_map(frame).collect::<Vec<_>>()).unwrap();
        writer.finish().unwrap();
        self.bytes(name)
    }

    fn samples(&self, name: &str) -> Vec<f32> {
        AudioReader::open(&self.path(name)).unwrap().read_to_end().unwrap()
    }

    /// What a subfolder holds, in order, with spaces between.
    fn names(&self, folder: &str) -> String {
        let files = fs::read_dir(self.path(folder)).unwrap();
        let mut names: Vec<_> = files.map(|file| file.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names.join(" ")
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_epiglot"));
        command.current_dir(&self.0).args(arguments.split(' '));
        command
    }

    /// What the command wrote to standard error. It must end with `code`.
    fn ends(&self, code: i32, arguments: &str) -> String {
        let output = self.command(arguments).output().unwrap();
        let message = String::from_utf8(output.stderr).unwrap();
        assert_eq!(output.status.code(), Some(code), "{arguments}: {message}");
        message
    }

    fn run(&self, arguments: &str) -> String {
        self.ends(0, arguments)
    }
}

fn tone(hertz: f32, seconds: f32) -> Vec<f32> {
    let sample = |frame: usize| {
        let phase = std::f32::consts::TAU * (frame as f32 * hertz / RATE as f32).fract();
        (1..=8_u8).map(f32::from).map(|harmonic| 0.1 * (harmonic * phase).sin() / harmonic).sum()
    };
    (0..(seconds * RATE as f32) as usize).map(sample).collect()
}
