//! Every file that is read from `sound/` here holds [`glide`], so a sample's value tells whether it is in its place.

use std::f64::consts::TAU;
use std::ops::Range;
use std::path::Path;

use epiglot_offline::{AudioFormat, AudioReader, AudioWriter, RenderOptions, SampleFormat, render};

/// What a lossy codec at a low rate leaves, as a share of the glide's size.
const LOSSY: f64 = 0.2;
/// An MP3 with no header has its encoder's and decoder's delays, and AAC with no container has one packet of them.
const MP3_DELAY: f64 = 1105.0 / 8000.0;
const AAC_DELAY: f64 = 1024.0 / 8000.0;

fn glide(seconds: f64) -> f64 {
    0.4 * (TAU * seconds * (200.0 + 100.0 * seconds)).sin()
}

pub fn file(name: &str) -> Vec<u8> {
    std::fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/files/sound").join(name)).unwrap()
}

/// A file after a render that changes nothing.
struct Heard {
    rate: f64,
    samples: Vec<f32>,
    warnings: String,
}

impl Heard {
    fn of(file: &[u8]) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let (reader, out) = (AudioReader::from_stream(Path::new("in"), file).unwrap(), folder.path().join("out.wav"));
        let report = render(reader, |format| AudioWriter::create(&out, format), &RenderOptions::default(), |_| {});
        let warnings = report.unwrap().warnings.join("\n");
        let reader = AudioReader::open(&out).unwrap();
        Self { rate: reader.format().sample_rate.into(), samples: reader.read_to_end().unwrap(), warnings }
    }

    fn seconds(&self) -> f64 {
        self.samples.len() as f64 / self.rate
    }

    /// Over `span` of the glide, which starts `delay` seconds into the file.
    fn error(&self, span: Range<f64>, delay: f64) -> f64 {
        let frames = ((span.start + delay) * self.rate) as usize..((span.end + delay) * self.rate) as usize;
        let error = |frame: usize| f64::from(self.samples[frame]) - glide(frame as f64 / self.rate - delay);
        (frames.clone().map(|frame| error(frame).powi(2)).sum::<f64>() / frames.len() as f64 / 0.08).sqrt()
    }
}

fn wav() -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("glide.wav");
    let mut writer = AudioWriter::create(&path, AudioFormat::new(8_000, 1, SampleFormat::Int16)).unwrap();
    writer.write(&(0..24_000).map(|frame| glide(f64::from(frame) / 8e3) as f32).collect::<Vec<_>>()).unwrap();
    writer.finish().unwrap();
    std::fs::read(path).unwrap()
}

#[test]
fn every_container_is_read_whole_and_in_time() {
    let lossless = ["short.mka", "short.caf", "short.w64", "short.aiff", "short.mov"].map(|name| (name, 0.2, 1e-3));
    let lossy = ["glide.mp3", "glide.ogg", "glide.opus", "glide.m4a"].map(|name| (name, 3.0, LOSSY));
    let short = ["short.webm", "chapters.webm", "mp3.mp4"].map(|name| (name, 0.2, LOSSY));
    let others = [("glide.flac", 3.0, 1e-3), ("alac.mov", 0.2, 1e-3), ("bytes.mka", 0.2, 0.02)];
    for (name, seconds, most_error) in lossless.into_iter().chain(lossy).chain(short).chain(others) {
        let heard = Heard::of(&file(name));
        assert!((heard.seconds() - seconds).abs() < 1e-3, "{name} lasts {} s", heard.seconds());
        let error = heard.error(0.05..seconds - 0.05, 0.0);
        assert!(error < most_error && heard.warnings.is_empty(), "{name} is off by {error}. {}", heard.warnings);
    }
}

#[test]
fn vorbis_keeps_time_where_its_blocks_change_length() {
    let mut heard = Heard::of(&file("clicks.ogg"));
    heard.samples = heard.samples.into_iter().step_by(2).collect();
    let error = heard.error(0.02..0.48, 0.0);
    assert!(error < 0.05 && heard.samples.len() == 22_050, "off by {error}, {} s", heard.seconds());
    assert_eq!(heard.warnings, "");
}

#[test]
fn a_stream_with_no_stated_length_is_read_to_its_end() {
    for (name, delay) in [("piped.mp3", MP3_DELAY), ("glide.aac", AAC_DELAY)] {
        let heard = Heard::of(&file(name));
        assert!(heard.error(2.5..2.95, delay) < LOSSY && heard.warnings.is_empty(), "{name}: {}", heard.warnings);
    }
}

#[test]
fn recordings_end_to_end_are_all_read() {
    for one in [wav(), file("glide.mp3"), file("glide.flac"), file("glide.ogg"), file("glide.opus")] {
        let heard = Heard::of(&one.repeat(3));
        assert!((heard.seconds() - 9.0).abs() < 1e-3, "{} s", heard.seconds());
        assert!(heard.error(0.1..2.9, 6.0) < LOSSY && heard.warnings.is_empty(), "{}", heard.warnings);
    }
}

#[test]
fn damage_is_filled_with_silence_and_its_time_is_told() {
    let files = ["glide.mp3", "glide.flac", "glide.ogg", "glide.opus", "glide.m4a"].map(|name| (name, 0.0));
    for (name, delay) in files.into_iter().chain([("glide.aac", AAC_DELAY)]) {
        let mut damaged = file(name);
        // Vorbis has its codebooks first.
        let start = damaged.len() * if name == "glide.ogg" { 75 } else { 45 } / 100;
        damaged[start..start + 250].fill(0);
        let (heard, whole) = (Heard::of(&damaged), Heard::of(&file(name)));
        let added_error = heard.error(2.7..2.95, delay) - whole.error(2.7..2.95, delay);
        assert!(added_error.abs() < 0.02, "the end of {name} has moved");
        let told = heard.warnings.split_once("is damaged or has a gap from ").unwrap_or_else(|| panic!("{name}")).1;
        let seconds: f64 = told.split(' ').next().unwrap().parse().unwrap();
        let hole = &heard.samples[((seconds + 0.01) * heard.rate) as usize..][..100];
        assert!(hole.iter().all(|&sample| sample == 0.0), "{name} is not silent at {seconds} s");
    }
}

#[test]
fn a_file_that_is_cut_off_is_read_as_far_as_it_goes() {
    for (name, seconds) in [("short.aiff", 0.2), ("glide.m4a", 3.0), ("glide.flac", 3.0), ("glide.mp3", 3.0)] {
        let whole = file(name);
        let heard = Heard::of(&whole[..whole.len() * 4 / 5]);
        assert!((0.6..0.85).contains(&(heard.seconds() / seconds)), "{name} lasts {} s", heard.seconds());
        assert!(heard.error(0.05..0.6 * seconds, 0.0) < LOSSY && heard.warnings.contains("cut off"), "{name}");
    }
}

#[test]
fn what_a_cut_removed_from_an_mp4_stays_removed() {
    let heard = Heard::of(&file("cut.mp4"));
    assert!((heard.seconds() - 1.048).abs() < 2e-3, "{} s", heard.seconds());
    assert!(heard.error(1.2..2.0, -1.0) < LOSSY);
}

#[test]
fn of_several_tracks_the_default_one_is_read_and_named() {
    let heard = Heard::of(&file("tracks.mp4"));
    assert!(heard.error(0.0..0.2, 0.0) < 1e-3 && heard.warnings.contains("track 2"), "{}", heard.warnings);
}

#[test]
fn a_codec_that_has_no_decoder_is_named() {
    for (name, codec) in [("ac3.mka", "AC3"), ("ac3.caf", "ac-3"), ("speex.ogg", "Speex"), ("surround.m4a", "AAC")] {
        let message = crate::reading(|path| AudioReader::open(path).map(drop), file(name)).unwrap_err();
        assert!(message.contains(codec) && message.contains("convert it"), "{name}: {message}");
    }
}

#[test]
fn nothing_after_a_wav_is_played() {
    let tag = [&b"TAG"[..], &[b'x'; 125]].concat();
    for after in [&tag[..], b"LIST\x00\x10\x00\x00INFOINAM", &[0; 4096], &[0xff; 2048]] {
        assert_eq!(Heard::of(&[&wav(), after].concat()).samples.len(), 24_000);
    }
}

#[test]
fn no_changed_byte_of_a_header_stops_the_reader() {
    for name in [
        "short.mka",
        "short.webm",
        "short.caf",
        "short.w64",
        "short.aiff",
        "tracks.mp4",
        "alac.mov",
        "chapters.webm",
        "vorbis.webm",
    ] {
        let (whole, mut read) = (file(name), 0);
        for place in (0..whole.len().min(400)).chain(whole.len() - 400..whole.len()).step_by(7) {
            let mut changed = whole.clone();
            changed[place] ^= 0xc5;
            let Ok(mut reader) = AudioReader::from_stream(Path::new(name), &changed[..]) else { continue };
            let channels = reader.format().channels;
            while let Ok(Some(block)) = reader.next_block() {
                assert!(block.len().is_multiple_of(channels), "{name}, byte {place}");
                read += block.len();
            }
        }
        assert!(read > 0, "{name}");
    }
}
