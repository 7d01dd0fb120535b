//! What a take says beside its sound, after a render.

use std::path::Path;

use epiglot_offline::{AudioReader, AudioWriter, RenderOptions, render};

const TIME_REFERENCE: u64 = 86_400_000;
const IXML: &[u8] = b"<BWFXML><SCENE>12A</SCENE><TAKE>3</TAKE></BWFXML>";
/// Front left and right, and back left and right.
const QUAD: u32 = 0x33;

fn chunk(name: &[u8], body: &[u8]) -> Vec<u8> {
    [name, &(body.len() as u32).to_le_bytes(), body, &[0][..body.len() % 2]].concat()
}

/// Four channels from a field recorder.
fn take() -> Vec<u8> {
    let words = [0xfffe | 4 << 16, 8_000, 64_000, 8 | 16 << 16, 22 | 16 << 16, QUAD, 1, 0x0010_0000];
    let format = [words.map(u32::to_le_bytes).as_flattened(), b"\x80\0\0\xaa\0\x38\x9b\x71"].concat();
    let mut broadcast = vec![0; 602];
    broadcast[338..346].copy_from_slice(&TIME_REFERENCE.to_le_bytes());
    let chunks = [
        chunk(b"bext", &broadcast),
        chunk(b"iXML", IXML),
        chunk(b"fmt ", &format),
        chunk(b"data", &[0; 6_400]),
        chunk(b"LIST", &[&b"INFO"[..], &chunk(b"INAM", b"Line 4\0")].concat()),
    ];
    chunk(b"RIFF", &[&b"WAVE"[..], &chunks.concat()].concat())
}

/// The file, and the warnings.
pub fn rendered(file: &[u8], name: &str) -> (Vec<u8>, String) {
    let (folder, mut options) = (tempfile::tempdir().unwrap(), RenderOptions::default());
    options.settings.pitch = 3.0;
    let (reader, out) = (AudioReader::from_stream(Path::new("in"), file).unwrap(), folder.path().join(name));
    let report = render(reader, |format| AudioWriter::create(&out, format), &options, |_| {}).unwrap();
    (std::fs::read(out).unwrap(), report.warnings.join("\n"))
}

/// From the start of a chunk's body on.
pub fn body<'a>(file: &'a [u8], name: &[u8]) -> &'a [u8] {
    &file[file.windows(4).position(|found| found == name).expect("the chunk is missing") + 8..]
}

fn assert_place_speakers_and_title(wav: &[u8]) {
    assert_eq!(body(wav, b"bext")[338..346], TIME_REFERENCE.to_le_bytes());
    assert_eq!(body(wav, b"fmt ")[20..24], QUAD.to_le_bytes());
    assert!(body(wav, b"INAM").starts_with(b"Line 4\0"));
}

#[test]
fn a_wav_keeps_its_time_reference_ixml_speakers_and_tags() {
    let (wav, warnings) = rendered(&take(), "out.wav");
    assert_place_speakers_and_title(&wav);
    assert!(body(&wav, b"iXML").starts_with(IXML) && warnings.is_empty(), "{warnings}");
}

#[test]
fn flac_carries_what_it_can_and_names_the_rest() {
    let (flac, warnings) = rendered(&take(), "out.flac");
    assert!(warnings.contains("iXML"), "{warnings}");
    assert_place_speakers_and_title(&rendered(&flac, "back.wav").0);
}

#[test]
fn the_chapters_of_a_webm_become_markers() {
    let (wav, warnings) = rendered(&crate::containers::file("chapters.webm"), "out.wav");
    let number = |place: usize| u32::from_le_bytes(*body(&wav, b"cue ")[place..].first_chunk().unwrap());
    // The count of the points, and the frame that ends each one's 24 bytes.
    assert_eq!([number(0), number(24), number(48)], [2, 0, 6_000], "{warnings}");
    let first_label = body(&wav, b"labl");
    assert!(first_label[4..].starts_with(b"Opening\0") && body(first_label, b"labl")[4..].starts_with(b"Finale\0"));
}
