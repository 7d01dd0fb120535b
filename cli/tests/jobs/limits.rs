//! A limit that a header shows is refused before any work. A late refusal would say the same, so these watch progress.

use std::fs::File;
use std::path::PathBuf;

use epiglot_offline::{AudioReader, AudioWriter, Error, JoinOptions, RenderOptions, join, render};

use crate::{Folder, tone};

const LOW_RATE: u32 = 1_000;
const HEADER_BYTES: u32 = 44;

/// A mono 16-bit WAV file whose header states `stated_seconds`, with `seconds` of silence.
fn silence(folder: &Folder, name: &str, rate: u32, stated_seconds: u32, seconds: u32) -> PathBuf {
    let (mut header, stated_bytes) =
        (folder.bytes("in.wav")[..HEADER_BYTES as usize].to_vec(), 2 * rate * stated_seconds);
    for (start, value) in [(4, stated_bytes + HEADER_BYTES - 8), (24, rate), (28, 2 * rate), (40, stated_bytes)] {
        header[start..start + 4].copy_from_slice(&value.to_le_bytes());
    }
    folder.write(name, header);
    let file = File::options().write(true).open(folder.path(name)).unwrap();
    file.set_len((HEADER_BYTES + 2 * rate * seconds).into()).unwrap();
    folder.path(name)
}

fn no_progress(share: f64) {
    panic!("the job came to {share}");
}

fn explained(error: Error) -> String {
    format!("{:#}", anyhow::Error::from(error))
}

#[test]
fn a_join_refuses_a_long_last_recording_before_it_takes_the_first() {
    let folder = Folder::new();
    let stated = silence(&folder, "long.wav", LOW_RATE, 7_560, 7_560);
    // Here no header shows it.
    silence(&folder, "third.wav", LOW_RATE, 2_520, 2_520);
    folder.write("thirds.wav", folder.bytes("third.wav").repeat(3));
    for long in [stated, folder.path("thirds.wav")] {
        let refusal =
            join(&[folder.path("in.wav"), long], &folder.path("out.wav"), &JoinOptions::default(), no_progress);
        assert!(explained(refusal.unwrap_err()).contains("longer than the 120 minutes"));
    }
}

#[test]
fn a_header_that_overstates_refuses_nothing() {
    let folder = Folder::new();
    silence(&folder, "cut.wav", LOW_RATE, 2_000_000, 12);
    for command in ["join out.wav cut.wav", "render cut.wav out.wav --duration 2", "render cut.wav out.wav --length 3"]
    {
        assert!(folder.run(&format!("{command} --overwrite")).contains("cut"), "{command}");
    }
}

#[test]
fn a_wav_output_past_4_gib_is_refused_before_any_of_it_is_made() {
    let folder = Folder::new();
    let (input, output) = (silence(&folder, "wide.wav", 768_000, 20, 20), folder.path("out.wav"));
    let refusal = join(&vec![input; 150], &output, &JoinOptions::default(), no_progress);
    assert!(explained(refusal.unwrap_err()).contains("4 GiB"));

    let input = silence(&folder, "long.wav", 768_000, 290, 290);
    for (duration, length_seconds) in [(5.0, None), (1.0, Some(1_440.0))] {
        let mut options = RenderOptions::default();
        (options.settings.duration, options.length_seconds, options.stereo) = (duration, length_seconds, true);
        let create = |format| AudioWriter::create(&output, format);
        let refusal = render(AudioReader::open(&input).unwrap(), create, &options, no_progress);
        assert!(explained(refusal.unwrap_err()).contains("4 GiB"));
    }
}

/// Without a place for temporary files, a job that began to store its input would end with code 4.
#[test]
fn a_length_out_of_reach_is_refused_before_the_input_is_stored() {
    let folder = Folder::new();
    for name in ["take.wav", "take.flac"] {
        folder.record(name, &[tone(140.0, 30.0)]);
        for seconds in [3, 300] {
            let mut command = folder.command(&format!("render {name} out.wav --length {seconds}"));
            let output = command.envs(["TMPDIR", "TMP"].map(|name| (name, folder.path("none")))).output().unwrap();
            let message = String::from_utf8(output.stderr).unwrap();
            assert!(output.status.code() == Some(3) && message.contains("lasts 30.000 s"), "{message}");
        }
    }
}
