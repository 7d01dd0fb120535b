//! Core Audio files. Their PCM is read as any other's; the decoding library finds the packets of other codecs.

use std::iter::once;

use symphonia::core::formats::FormatReader;
use symphonia::default::formats::CafReader;

use super::channel_layout;
use super::chunks::Chunks;
use super::library::{self, Window};
use super::pcm_blocks;
use super::signature::Dialect;
use crate::error::Cause;
use crate::metadata::Metadata;
use crate::reader::bytes::{Bytes, field};
use crate::reader::codecs::pcm::{Coding, Layout};
use crate::reader::stream::{Edit, Stream};

const IS_FLOAT: u64 = 1;
const IS_LITTLE_ENDIAN: u64 = 2;
/// The samples follow a count of edits.
const SOUND_HEADER_BYTES: u64 = 4;
const MARKER_BYTES: usize = 28;
/// The codecs whose packets the library finds, and that have a decoder.
const PACKET_CODECS: [&[u8; 4]; 5] = [b"alac", b"aac ", b".mp3", b"flac", b"opus"];

pub(super) fn open(mut bytes: Bytes, start: u64) -> Result<Stream, Cause> {
    let mut chunks = Chunks::find(&mut bytes, start, Dialect::Caf, b"data");
    let description = chunks.body(&mut bytes, b"desc").unwrap_or_default();
    let number = |range| field(&description, range, true).ok_or("the CAF header is cut off");
    let plain = Layout::new(f64::from_bits(number(0..8)?), number(24..28)?, number(28..32)?)?;
    let (code, flags) = ((number(8..12)? as u32).to_be_bytes(), number(12..16)?);
    let linear = Layout {
        coding: if flags & IS_FLOAT == 0 { Coding::Signed } else { Coding::Float },
        sample_bytes: (number(16..20)? / u64::from(plain.channels)).try_into().unwrap_or(0),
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
    // The library finds no end to a chunk that is cut off, or that states no length.
    window.patch(sound.start - size_of::<u64>() as u64, &(sound.end - sound.start).to_be_bytes());
    let container =
        CafReader::try_new(window.into_stream(0), Default::default()).map_err(library::unreadable("CAF"))?;
    let track = container.tracks().first().ok_or("it holds no audio")?.clone();
    let mut stream = library::stream(container, &track, library::codec(&track, &code)?, chunks.end, metadata);
    // The library has taken the depth from a field that these codecs leave empty.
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
                let mut texts = body.get(4..).unwrap_or_default().split(|&byte| byte == 0);
                metadata.add_text(std::iter::from_fn(|| Some((str::from_utf8(texts.next()?).ok()?, texts.next()?))));
            }
            b"mark" => {
                for marker in body.get(8..).unwrap_or_default().chunks_exact(MARKER_BYTES) {
                    let frame = field(marker, 4..12, true).map_or(0.0, f64::from_bits).round() as u64;
                    metadata.add_marker(frame..frame, string(&strings, &marker[12..16]).unwrap_or_default());
                }
            }
            other => metadata.lose_chunk(other),
        }
    }
    metadata
}

/// The text of this ID. The chunk has a count, an ID and an offset for each text, and then the texts.
fn string<'a>(chunk: &'a [u8], id: &[u8]) -> Option<&'a [u8]> {
    const ENTRY_BYTES: usize = 12;
    const MOST_ENTRIES: usize = 4096;
    const MAX_TEXT_BYTES: usize = 256;
    let table_bytes = (field(chunk, 0..4, true)? as usize).checked_mul(ENTRY_BYTES)?;
    let (table, texts) = chunk[4..].split_at_checked(table_bytes)?;
    let entry = table.chunks_exact(ENTRY_BYTES).take(MOST_ENTRIES).find(|entry| entry.starts_with(id))?;
    texts.get(field(entry, 4..12, true)? as usize..)?.chunks(MAX_TEXT_BYTES).next()
}
