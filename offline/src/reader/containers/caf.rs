//! Core Audio (CAF) files. PCM is read here, and Symphonia finds the packets of other codecs.

use std::iter::once;
use std::ops::Range;

use symphonia::core::formats::FormatReader;
use symphonia::default::formats::CafReader;

use super::channel_layout;
use super::chunks::Chunks;
use super::library::{self, Window};
use super::pcm_blocks;
use super::signature::Dialect;
use crate::error::Cause;
use crate::metadata::Metadata;
use crate::reader::bytes::{Bytes, field_be};
use crate::reader::codecs::pcm::{Coding, Layout};
use crate::reader::stream::{Edit, Stream};

// The fields of the `desc` chunk.
const RATE_FIELD: Range<usize> = 0..8;
const CODE_FIELD: Range<usize> = 8..12;
const FLAGS_FIELD: Range<usize> = 12..16;
const PACKET_BYTES_FIELD: Range<usize> = 16..20;
const CHANNELS_FIELD: Range<usize> = 24..28;
const BITS_FIELD: Range<usize> = 28..32;
// The flags of linear PCM.
const IS_FLOAT: u64 = 1;
const IS_LITTLE_ENDIAN: u64 = 2;
/// The start of the `data` chunk, a count of edits, which the samples follow.
const SOUND_HEADER_BYTES: u64 = 4;
// A marker's size, and its fields.
const MARKER_BYTES: usize = 28;
const MARKER_FRAME_FIELD: Range<usize> = 4..12;
const MARKER_ID_FIELD: Range<usize> = 12..16;
/// The codecs whose packets Symphonia finds, and that have a decoder.
const PACKET_CODECS: [&[u8; 4]; 5] = [b"alac", b"aac ", b".mp3", b"flac", b"opus"];

pub(super) fn open(mut bytes: Bytes, start: u64) -> Result<Stream, Cause> {
    let mut chunks = Chunks::find(&mut bytes, start, Dialect::Caf, b"data");
    let description = chunks.body(&mut bytes, b"desc").unwrap_or_default();
    let number = |range| field_be(&description, range).ok_or("the CAF header is cut off");
    let plain = Layout::new(f64::from_bits(number(RATE_FIELD)?), number(CHANNELS_FIELD)?, number(BITS_FIELD)?)?;
    let (code, flags) = ((number(CODE_FIELD)? as u32).to_be_bytes(), number(FLAGS_FIELD)?);
    let linear = Layout {
        coding: if flags & IS_FLOAT == 0 { Coding::Signed } else { Coding::Float },
        sample_bytes: (number(PACKET_BYTES_FIELD)? / u64::from(plain.channels)).try_into().unwrap_or(0),
        big_endian: flags & IS_LITTLE_ENDIAN == 0,
        ..plain
    };
    let sound = chunks.sound.clone().ok_or("the CAF file has no 'data' chunk; it may be cut off")?;
    let has_packet_table = chunks.others.iter().any(|chunk| chunk.name == *b"pakt");
    let metadata = metadata(&mut bytes, &mut chunks);
    if let Some(layout) = if code == *b"lpcm" { Some(linear) } else { plain.with_code(&code) } {
        let stream =
            pcm_blocks::stream(layout, bytes, once(sound.start + SOUND_HEADER_BYTES..sound.end), chunks.end, metadata)?;
        return Ok(Stream { remarks: chunks.remarks(), ..stream });
    }
    if !PACKET_CODECS.contains(&&code) {
        return Err(library::unsupported(&code).into());
    }
    if chunks.end.is_cut_off && !has_packet_table {
        return Err("it is cut off, and its table of packets is lost".into());
    }

    let mut window = Window::new(bytes, start..chunks.end.byte);
    // Symphonia finds no end to a chunk that is cut off, or that states no length.
    window.patch(sound.start - size_of::<u64>() as u64, &(sound.end - sound.start).to_be_bytes());
    let container =
        CafReader::try_new(window.into_stream(0), Default::default()).map_err(library::unreadable("CAF"))?;
    let track = container.tracks().first().ok_or("it holds no audio")?.clone();
    let mut stream = library::stream(container, &track, library::codec(&track, &code)?, chunks.end, metadata);
    // Symphonia has taken the depth from a field that these codecs leave empty.
    stream.codec.bits_per_sample = None;
    let first = track.delay.unwrap_or(0).into();
    let frames = track.num_frames.filter(|&frames| frames > 0).unwrap_or(u64::MAX);
    stream.edits = vec![Edit::of(first..frames.saturating_add(first))];
    Ok(stream)
}

fn metadata(bytes: &mut Bytes, chunks: &mut Chunks) -> Metadata {
    let mut metadata = Metadata::default();
    let strings = chunks.body(bytes, b"strg").unwrap_or_default();
    for chunk in std::mem::take(&mut chunks.others) {
        if matches!(&chunk.name, b"pakt" | b"kuki" | b"peak") {
            continue;
        }
        let Some(body) = chunks.read(bytes, &chunk, &mut metadata) else { continue };
        match &chunk.name {
            b"chan" => channel_layout::read(&body, &mut metadata),
            b"info" => {
                // Keys and values take turns, after their count.
                let mut texts = body.get(4..).unwrap_or_default().split(|&byte| byte == 0);
                metadata.add_text(std::iter::from_fn(|| Some((str::from_utf8(texts.next()?).ok()?, texts.next()?))));
            }
            b"mark" => {
                // The markers follow a type of timecode and their count.
                for marker in body.get(8..).unwrap_or_default().chunks_exact(MARKER_BYTES) {
                    let frame = field_be(marker, MARKER_FRAME_FIELD).map_or(0.0, f64::from_bits).round() as u64;
                    metadata.add_marker(frame..frame, string(&strings, &marker[MARKER_ID_FIELD]).unwrap_or_default());
                }
            }
            other => metadata.lose_chunk(other),
        }
    }
    metadata
}

/// The text that has `id` in a `strg` chunk. The chunk has a count, an ID and an offset for each text, and then the
/// texts.
fn string<'a>(chunk: &'a [u8], id: &[u8]) -> Option<&'a [u8]> {
    const ENTRY_BYTES: usize = 12;
    const MOST_ENTRIES: usize = 4096;
    const MAX_TEXT_BYTES: usize = 256;
    let table_bytes = (field_be(chunk, 0..4)? as usize).checked_mul(ENTRY_BYTES)?;
    let (table, texts) = chunk[4..].split_at_checked(table_bytes)?;
    let entry = table.chunks_exact(ENTRY_BYTES).take(MOST_ENTRIES).find(|entry| entry.starts_with(id))?;
    texts.get(field_be(entry, 4..12)? as usize..)?.chunks(MAX_TEXT_BYTES).next()
}
