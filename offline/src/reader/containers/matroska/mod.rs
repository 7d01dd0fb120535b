//! Matroska and WebM. Symphonia reads the codecs and the tags.
//!
//! The blocks are read here, as Symphonia tells nothing of an encoder's padding and cannot go on after damage. The
//! chapters are read here too, as Symphonia may refuse a file because of them.

mod blocks;
mod chapters;
mod codec;
mod elements;

use symphonia::core::codecs::audio::well_known::CODEC_ID_OPUS;
use symphonia::core::formats::{Attachment, FormatReader};
use symphonia::default::formats::MkvReader;

use super::library::{self, Window};
use crate::error::Cause;
use crate::metadata::Metadata;
use crate::reader::bytes::Bytes;
use crate::reader::codecs::opus;
use crate::reader::stream::{Edit, Stream};
use blocks::Blocks;
use elements::{CHAPTERS, CLUSTER, DAMAGED, Element, INDEX, INFO, SEGMENT, TRACKS};

// The IDs of elements in the segment's info and in a track's entry.
const TICK_NANOSECONDS: u64 = 0x2a_d7b1;
const TITLE: u64 = 0x7ba9;
const TRACK_NUMBER: u64 = 0xd7;
const TRACK_UID: u64 = 0x73c5;
const TRACK_TYPE: u64 = 0x83;
const IS_DEFAULT: u64 = 0x88;
const CODEC_DELAY: u64 = 0x56aa;
/// Compression or encryption of a track's packets.
const ENCODINGS: u64 = 0x6d80;

/// The length of a tick in a file that states none.
const USUAL_TICK_NANOSECONDS: u64 = 1_000_000;
/// The type of a track that holds sound.
const AUDIO: u64 = 2;
/// A bound on the tracks of a damaged file.
const MOST_TRACKS: usize = 1_000;
/// An ID as long as a section's that Matroska has not given out. Put over a section's own, it hides the section.
const UNKNOWN_SECTION: &[u8] = b"\x10\0\0\x01";

pub(super) fn open(mut bytes: Bytes, start: u64) -> Result<Stream, Cause> {
    let head = Element::at(&mut bytes, start).ok_or(DAMAGED)?;
    let segment = Element::at(&mut bytes, head.body.end).filter(|element| element.id == SEGMENT).ok_or(DAMAGED)?;
    let (mut info, mut tracks, mut chapters, mut position) = (None, None, None, segment.body.start);
    while let Some(section) = Element::at(&mut bytes, position).filter(|section| section.id != CLUSTER) {
        position = section.body.end;
        match section.id {
            INFO => info = info.or(Some(section)),
            TRACKS => tracks = tracks.or(Some(section)),
            CHAPTERS => chapters = chapters.or(Some(section)),
            INDEX => chapters = chapters.or_else(|| chapters::find(&mut bytes, &segment, &section)),
            SEGMENT => return Err(DAMAGED.into()),
            _ => {}
        }
        if position == segment.body.end {
            break;
        }
    }
    let (info, tracks) = info.zip(tracks).ok_or(DAMAGED)?;
    let mut tracks: Vec<_> = tracks.children(&mut bytes).take(MOST_TRACKS).collect();
    tracks.retain(|track| track.child_number(&mut bytes, TRACK_TYPE) == Some(AUDIO));
    // A track is a default one unless it says that it is not.
    let default = tracks.iter().position(|track| track.child_number(&mut bytes, IS_DEFAULT) != Some(0));
    let track = tracks.get(default.unwrap_or(0)).ok_or("it holds no audio")?;
    if track.child(&mut bytes, ENCODINGS).is_some() {
        return Err("its track is encrypted or packed, which is not supported; convert it to WAV or FLAC".into());
    }
    let number = track.child_number(&mut bytes, TRACK_NUMBER).ok_or(DAMAGED)?;

    let mut container = container(&bytes, start, chapters.as_ref())?;
    let known = container.tracks().iter().find(|each| u64::from(each.id) == number).ok_or(DAMAGED)?;
    let codec = codec::of(&mut bytes, track, known)?;
    let is_opus = codec.codec == CODEC_ID_OPUS;
    let sample_rate = if is_opus { opus::SAMPLE_RATE } else { codec.sample_rate.unwrap_or(0) };
    let delay = track.child_number(&mut bytes, CODEC_DELAY).unwrap_or(0) as f64 * 1e-9 * f64::from(sample_rate);
    // The delay is the pre-skip over again, and some writers leave it out.
    let first = Some(opus::pre_skip(&codec)).filter(|&frames| frames > 0).unwrap_or(delay.round() as u64);

    let mut metadata = Metadata::default();
    if let Some(title) = info.child(&mut bytes, TITLE) {
        metadata.add_text([("TITLE", bytes.within(&title.body))]);
    }
    let uid = track.child_number(&mut bytes, TRACK_UID).unwrap_or(0);
    library::read_tags(&mut container, uid, &mut metadata);
    chapters.inspect(|section| chapters::read(&mut bytes, section, sample_rate, &mut metadata));
    codec::read_flac_tags(&mut bytes, track, sample_rate, &mut metadata);
    if container.attachments().iter().any(|attachment| matches!(attachment, Attachment::File(_))) {
        metadata.lose("attached files");
    }

    let blocks = Blocks {
        tick_seconds: info.child_number(&mut bytes, TICK_NANOSECONDS).unwrap_or(USUAL_TICK_NANOSECONDS) as f64 * 1e-9,
        bytes,
        position,
        segment_end: if segment.body.is_empty() { 0 } else { segment.body.end },
        track: number,
        sample_rate: sample_rate.into(),
        cluster_ticks: 0,
        cluster_end: 0,
    };
    let mut stream = Stream { edits: vec![Edit::of(first..u64::MAX)], ..Stream::new(codec, blocks, metadata) };
    stream.remark_on_track(default.unwrap_or(0), tracks.len(), default.is_some());
    Ok(stream)
}

/// Symphonia's reader, with the `chapters` hidden from it. If it fails on the tags at the end of a file that is cut
/// off, it is opened again without seeking.
fn container(bytes: &Bytes, start: u64, chapters: Option<&Element>) -> Result<MkvReader<'static>, Cause> {
    let open = |is_seekable| {
        let mut window = Window::new(bytes.clone(), start..bytes.length());
        window.is_seekable = is_seekable;
        chapters.inspect(|section| window.patch(section.start, UNKNOWN_SECTION));
        MkvReader::try_new(window.into_stream(0), Default::default())
    };
    Ok(open(true).or_else(|_| open(false)).map_err(library::unreadable("Matroska"))?)
}
