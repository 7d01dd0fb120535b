//! AIFF and AIFF-C files: big-endian chunks, of which `COMM` describes the sound and `SSND` holds it.

use std::iter::once;
use std::ops::Range;

use super::channel_layout;
use super::chunks::Chunks;
use super::pcm_blocks;
use super::signature::Dialect;
use crate::error::Cause;
use crate::metadata::Metadata;
use crate::reader::bytes::{Bytes, field_be};
use crate::reader::codecs::pcm::Layout;
use crate::reader::stream::Stream;

// The fields of the `COMM` chunk. The rate is an 80-bit float, and only AIFF-C has a code for the encoding.
const CHANNELS_FIELD: Range<usize> = 0..2;
const FRAMES_FIELD: Range<usize> = 2..6;
const BITS_FIELD: Range<usize> = 6..8;
const RATE_EXPONENT_FIELD: Range<usize> = 8..10;
const RATE_MANTISSA_FIELD: Range<usize> = 10..18;
const CODE_START: usize = 18;
/// Where the file says `AIFF` or `AIFC`.
const FORM_TYPE_START: u64 = 8;
/// The start of the `SSND` chunk: an offset to the samples, and a block size.
const SOUND_HEADER_BYTES: u64 = 8;
/// The exponent at which an 80-bit float equals its 64-bit mantissa: the bias, and the mantissa's bits of fraction.
const WHOLE_EXPONENT: i32 = 16_383 + 63;

pub(super) fn open(mut bytes: Bytes, start: u64) -> Result<Stream, Cause> {
    let mut chunks = Chunks::find(&mut bytes, start, Dialect::BigEndian, b"SSND");
    let common = chunks.body(&mut bytes, b"COMM").ok_or("the AIFF file has no 'COMM' chunk; it may be cut off")?;
    let number = |range| field_be(&common, range).ok_or("the AIFF header is cut off");
    let sample_rate =
        number(RATE_MANTISSA_FIELD)? as f64 * 2_f64.powi(number(RATE_EXPONENT_FIELD)? as i32 - WHOLE_EXPONENT);
    let mut layout = Layout::new(sample_rate, number(CHANNELS_FIELD)?, number(BITS_FIELD)?)?;
    if let Some(code) = common[CODE_START..].first_chunk().filter(|_| bytes.has(start + FORM_TYPE_START, b"AIFC")) {
        let unknown =
            || format!("AIFF-C encoding '{}' is not supported; convert it to WAV or FLAC", code.escape_ascii());
        layout = layout.with_code(code).ok_or_else(unknown)?;
    }
    let sound = match chunks.sound.clone() {
        Some(body) => body.start + SOUND_HEADER_BYTES + bytes.number(body.start, 4).unwrap_or(0)..body.end,
        None if number(FRAMES_FIELD)? == 0 => 0..0,
        None => return Err("the AIFF file has no 'SSND' chunk; it may be cut off".into()),
    };

    let mut metadata = Metadata::default();
    for chunk in std::mem::take(&mut chunks.others) {
        let Some(body) = chunks.read(&mut bytes, &chunk, &mut metadata) else { continue };
        match &chunk.name {
            b"NAME" => metadata.add_text([("TITLE", &body[..])]),
            b"AUTH" => metadata.add_text([("ARTIST", &body[..])]),
            b"ANNO" => metadata.add_text([("COMMENT", &body[..])]),
            b"(c) " => metadata.add_text([("COPYRIGHT", &body[..])]),
            // The first comment, after the count, its time, its marker and its length.
            b"COMT" => metadata.add_text([("COMMENT", body.get(10..).unwrap_or_default())]),
            b"ID3 " | b"id3 " => metadata.add_id3(&body, layout.sample_rate),
            b"CHAN" => channel_layout::read(&body, &mut metadata),
            // The markers follow their count.
            b"MARK" => read_markers(body.get(2..).unwrap_or_default(), &mut metadata),
            b"FVER" => {}
            other => metadata.lose_chunk(other),
        }
    }
    Ok(Stream { remarks: chunks.remarks(), ..pcm_blocks::stream(layout, bytes, once(sound), chunks.end, metadata)? })
}

/// Adds the markers of a `MARK` chunk. Each has an ID of two bytes, a frame of four, a byte for the length of its name,
/// and the name, padded to an even length.
fn read_markers(mut list: &[u8], metadata: &mut Metadata) {
    while let (Some(frame), Some(&length)) = (field_be(list, 2..6), list.get(6)) {
        let end = 7 + usize::from(length);
        metadata.add_marker(frame..frame, list.get(7..end).unwrap_or_default());
        list = list.get(end.next_multiple_of(2)..).unwrap_or_default();
    }
}
