//! A recording's length before it has been read, so that a job which cannot succeed is refused at once.
//!
//! A header overstates the length of a file that is cut off, so the sound is looked for where it is said to be. A
//! header understates the length of several files end to end, which an estimate from the first samples' share of the
//! bytes shows. A job still checks its limits as it goes.

use std::fs::File;
use std::io::{Read, Seek};
use std::path::{Path, PathBuf};

use symphonia::core::formats::{FormatReader, SeekMode, SeekTo, Track, TrackType};
use symphonia::core::io::MediaSourceStream;
use symphonia::core::units::{TimeBase, Timestamp};

use crate::AudioReader;
use crate::reader::{guarded, is_pipe};

/// How far a stated length may be off, as it may count an encoder's padding. A near miss is left for the job to judge.
const PADDING_SECONDS: f64 = 0.5;
/// How much is decoded to estimate a length: some seconds of speech. More is surer, and slower.
const ESTIMATE_SAMPLES: f64 = 250_000.0;
/// Compressed sound may be this many times denser or sparser at its start than on the whole.
const ESTIMATE_ERROR_RATIO: f64 = 1.5;
/// How the files start whose headers Symphonia is asked about: WAV, AIFF, CAF, FLAC, Ogg, Matroska, and MP3 or AAC with
/// a tag and without. MP4 has `ftyp` after four bytes of length.
const KNOWN_STARTS: [&[u8]; 8] = [b"RIFF", b"FORM", b"caff", b"fLaC", b"OggS", b"\x1a\x45\xdf\xa3", b"ID3", b"\xff"];
const START_BYTES: usize = 8;
/// The start of an RF64 file, up to the end of its two counts: the sound's bytes and its frames.
const RF64_START_BYTES: usize = 44;
const RF64_COUNTS_START: usize = 28;

/// What a file's header says of its length.
pub struct Header {
    pub seconds: f64,
    /// Where to look for the sound, unless the file's size has shown that it is all there.
    source: Option<(Box<dyn FormatReader>, Track)>,
}

impl Header {
    /// The header of the file at `path`. `None` for a pipe, and for a file that states no length or has several sound
    /// tracks.
    pub fn of(path: &Path) -> Option<Self> {
        let open = || (!is_pipe(path)).then(|| File::open(path).ok()).flatten();
        unless_panicking(|| Self::of_rf64(open()?, path).or_else(|| Self::of_container(open()?)))
    }

    /// The header of an RF64 file, the usual form of a recording past 4 GiB, which Symphonia does not read.
    fn of_rf64(mut file: File, path: &Path) -> Option<Self> {
        let mut start = [0; RF64_START_BYTES];
        file.read_exact(&mut start).ok()?;
        let counts = &start[RF64_COUNTS_START..];
        let [bytes, frames] = [counts.first_chunk()?, counts.last_chunk()?].map(|&count| u64::from_le_bytes(count));
        let is_rf64 = [b"RF64", b"BW64"].contains(&start.first_chunk()?) && start[8..].starts_with(b"WAVEds64");
        // No coding has over two samples to a byte.
        let is_whole = is_rf64 && bytes <= file.metadata().ok()?.len() && (1..=2 * bytes).contains(&frames);
        let rate = is_whole.then(|| AudioReader::open(path).ok())??.format().sample_rate;
        Some(Self { seconds: frames as f64 / f64::from(rate), source: None })
    }

    fn of_container(mut file: File) -> Option<Self> {
        let mut start = [0; START_BYTES];
        file.read_exact(&mut start).and_then(|()| file.rewind()).ok()?;
        // In a kind of file that it does not know, Symphonia would search the samples for what looks like MP3.
        if !KNOWN_STARTS.iter().any(|known| start.starts_with(known)) && !start.ends_with(b"ftyp") {
            return None;
        }
        let (stream, probe) =
            (MediaSourceStream::new(Box::new(file), Default::default()), symphonia::default::get_probe());
        let container = probe.probe(&Default::default(), stream, Default::default(), Default::default()).ok()?;
        let mut tracks = container.tracks().iter().filter(|track| track.track_type() == Some(TrackType::Audio));
        let (Some(track), None) = (tracks.next().cloned(), tracks.next()) else { return None };
        // Matroska states only the length of the whole, and a cut may leave an MP4's track longer than the whole.
        let whole = container.media_info();
        let lengths = [track.time_base.zip(track.duration), whole.time_base.zip(whole.duration)].into_iter().flatten();
        let lengths = lengths.map(|(base, ticks)| ticks.get() as f64 * tick_seconds(base));
        let seconds = lengths.filter(|&seconds| seconds > 0.0).reduce(f64::min)?;
        Some(Self { seconds, source: Some((container, track)) })
    }

    /// Whether the header states more than `seconds`, and the file has sound that far in.
    pub fn shows_more_than(self, seconds: f64) -> bool {
        let seconds = seconds + PADDING_SECONDS;
        let is_there = |(mut container, track): (Box<dyn FormatReader>, Track)| {
            let start = next_time(&mut *container, &track)?;
            let ticks = |seconds: f64| Some(start.saturating_add((seconds / tick_seconds(track.time_base?)) as i64));
            let place = SeekTo::Timestamp { ts: Timestamp::new(ticks(seconds)?), track_id: track.id };
            container.seek(SeekMode::Accurate, place).ok()?;
            // A seek may end some packets early.
            let wanted = ticks(seconds - PADDING_SECONDS)?;
            std::iter::from_fn(|| next_time(&mut *container, &track)).find(|&time| time >= wanted)
        };
        self.seconds > seconds && self.source.is_none_or(|source| unless_panicking(|| is_there(source)).is_some())
    }

    /// Whether the header states less than `seconds`, and the file at `path` is too small to hold as much.
    pub fn shows_less_than(&self, seconds: f64, path: &Path) -> bool {
        self.seconds + PADDING_SECONDS < seconds
            && estimate_seconds(path).is_some_and(|found| ESTIMATE_ERROR_RATIO * found < seconds)
    }
}

/// Whether the recording is found to last more than `seconds`. In doubt, the sound is decoded and counted, but not
/// kept.
pub fn exceeds(path: &Path, seconds: f64) -> bool {
    let header = Header::of(path);
    let stated = header.as_ref().map(|header| header.seconds).filter(|&stated| stated <= seconds);
    let is_in_doubt = |estimate_seconds: f64| match stated {
        Some(stated) => estimate_seconds > seconds.max(ESTIMATE_ERROR_RATIO * stated),
        None => ESTIMATE_ERROR_RATIO * estimate_seconds > seconds,
    };
    let decodes_to_more = || {
        let mut reader = AudioReader::open(path).ok()?;
        let samples = seconds * samples_a_second(&reader);
        Some(skip(&mut reader, samples)? > samples)
    };
    header.is_some_and(|header| header.shows_more_than(seconds))
        || estimate_seconds(path).is_some_and(is_in_doubt) && decodes_to_more() == Some(true)
}

/// Whether the headers of `paths` show more than `seconds` in all.
pub fn add_up_to_more(paths: &[PathBuf], seconds: f64) -> bool {
    // One file is open at a time, as there may be thousands.
    let headers = || paths.iter().filter_map(|path| Header::of(path));
    let shown = |header: Header| {
        let nearly_all = header.seconds - 2.0 * PADDING_SECONDS;
        if header.shows_more_than(nearly_all) { nearly_all } else { 0.0 }
    };
    headers().map(|header| header.seconds).sum::<f64>() > seconds && headers().map(shown).sum::<f64>() > seconds
}

/// A recording's length, from the share of its bytes that its first samples take. `None` for a pipe, and for a file
/// that cannot be read, of which the job will tell.
fn estimate_seconds(path: &Path) -> Option<f64> {
    let mut reader = (!is_pipe(path)).then(|| AudioReader::open(path).ok())??;
    // Tags and pictures come before the first block.
    let (first, start) = (skip(&mut reader, 0.0)?, reader.progress()?);
    let mut samples = skip(&mut reader, ESTIMATE_SAMPLES)?;
    if samples > ESTIMATE_SAMPLES {
        samples *= (1.0 - start) / (reader.progress()? - start);
    }
    Some((first + samples) / samples_a_second(&reader))
}

/// Reads to the end or to just past `most` samples, and tells how many it read.
fn skip(reader: &mut AudioReader, most: f64) -> Option<f64> {
    let mut samples = 0.0;
    while samples <= most
        && let Some(block) = reader.next_block().ok()?
    {
        samples += block.len() as f64;
    }
    Some(samples)
}

fn samples_a_second(reader: &AudioReader) -> f64 {
    f64::from(reader.format().sample_rate) * reader.format().channels as f64
}

/// The time of the track's next packet, in its ticks.
fn next_time(container: &mut dyn FormatReader, track: &Track) -> Option<i64> {
    let mut packets = std::iter::from_fn(|| container.next_packet().ok()?);
    Some(packets.find(|packet| packet.track_id == track.id).filter(|packet| !packet.data.is_empty())?.pts.get())
}

fn tick_seconds(base: TimeBase) -> f64 {
    f64::from(base.numer.get()) / f64::from(base.denom.get())
}

/// The result of `work`, or `None` if Symphonia panics on a damaged file.
fn unless_panicking<T>(work: impl FnOnce() -> Option<T>) -> Option<T> {
    guarded(|| Ok(work())).ok()?
}
