//! Plays a voice through the built CLAP plugin, block by block as a DAW would, and writes what comes out.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use epiglot_offline::{AudioFormat, AudioReader, AudioWriter};
use epiglot_tests::{Config, Host};

use crate::project::Project;

/// Parameter names, and the text typed into each.
pub type Knobs = &'static [(&'static str, &'static str)];

const SPEAKERS: [(&str, Knobs); 4] = [
    ("child", &[("Pitch", "6"), ("Tract", "0.8")]),
    ("giant", &[("Pitch", "-12"), ("Tract", "1.4")]),
    ("slow", &[("Duration", "1.5"), ("Slack", "10")]),
    ("fast", &[("Duration", "0.65"), ("Slack", "10")]),
];

/// The tail is cut where it stays below this: -80 dB.
const SILENT_AMPLITUDE: f32 = 1e-4;

pub fn run(file: Option<&Path>) -> Result<()> {
    let project = Project::find()?;
    // Read before the build, so that a wrong file is refused at once.
    let (format, voice) = read(file.unwrap_or(&project.root.join("assets").join("voice.wav")))?;
    let entry = project.load_plugin()?;

    let folder = project.target.join("demo");
    fs::create_dir_all(&folder).with_context(|| format!("cannot make {}", folder.display()))?;
    let config = Config { sample_rate: format.sample_rate.into(), channels: format.channels, ..Config::default() };
    println!("\nThe voice, and the same voice through the plugin:");
    write(&folder.join("original.wav"), format, &voice, "")?;
    for (speaker, knobs) in SPEAKERS {
        let changed = play(Host::new(&entry, config)?, knobs, &voice)?;
        let note = knobs.iter().map(|(name, text)| format!("  {name} {text}")).collect::<String>();
        write(&folder.join(format!("{speaker}.wav")), format, &changed, &note)?;
    }
    Ok(())
}

/// The changed voice, lined up with the input, with as much of the tail as holds sound.
fn play(mut host: Host, knobs: Knobs, voice: &[Vec<f32>]) -> Result<Vec<Vec<f32>>> {
    for (name, text) in knobs {
        host.set(name, text)?;
    }
    let mut output = host.render(voice, &[])?;
    let silence = vec![vec![0.0; host.tail_samples()?]; voice.len()];
    let tail = host.process(&silence, &[])?;
    let last_sound =
        tail.iter().filter_map(|channel| channel.iter().rposition(|sample| sample.abs() > SILENT_AMPLITUDE)).max();
    for (channel, tail) in output.iter_mut().zip(&tail) {
        channel.extend(&tail[..last_sound.map_or(0, |frame| frame + 1)]);
    }
    Ok(output)
}

fn read(path: &Path) -> Result<(AudioFormat, Vec<Vec<f32>>)> {
    let reader = AudioReader::open(path)?;
    let format = reader.format();
    let channels = format.channels;
    ensure!(matches!(channels, 1 | 2), "{} has {channels} channels; the plugin takes 1 or 2", path.display());
    let samples = reader.read_to_end()?;
    let channel = |index| samples.chunks_exact(channels).map(|frame| frame[index]).collect();
    Ok((format, (0..channels).map(channel).collect()))
}

fn write(path: &Path, format: AudioFormat, channels: &[Vec<f32>], note: &str) -> Result<()> {
    let frames = (0..channels[0].len()).flat_map(|frame| channels.iter().map(move |channel| channel[frame]));
    let mut writer = AudioWriter::create(path, format)?;
    writer.write(&frames.collect::<Vec<_>>())?;
    let clipping = writer.finish()?.map(|clipping| format!("  ({} samples clipped)", clipping.samples));
    println!("  {}{note}{}", path.display(), clipping.unwrap_or_default());
    Ok(())
}
