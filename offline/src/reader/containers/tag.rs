//! ID3, APE and Lyrics tags, which programs put before or after a file of any format.

use std::ops::Range;

use crate::metadata::Metadata;
use crate::reader::bytes::{Bytes, field_le};

/// How many tags are read before or after a recording: enough for one of each kind.
pub const MOST_TAGS: usize = 4;
const ID3V1_BYTES: u64 = 128;
const ID3V2_HEADER_BYTES: u64 = 10;
const ID3V2_HAS_FOOTER: u8 = 0x10;
const APE: &[u8] = b"APETAGEX";
const APE_HEADER_BYTES: u64 = 32;
/// The tag's length, with its footer and without its header.
const APE_LENGTH_FIELD: Range<usize> = 12..16;
const APE_LAST_FLAGS_BYTE: usize = 23;
/// The flag that tells an APE tag's header from its footer.
const APE_IS_HEADER: u8 = 0x20;
const LYRICS: &[u8] = b"LYRICSBEGIN";
const LYRICS_ENDING_BYTES: usize = 9;

/// Whether a tag may start with this byte.
pub fn may_start(byte: u8) -> bool {
    matches!(byte, b'I' | b'T' | b'A' | b'L')
}

/// Where a tag ends that starts at `position`.
pub fn end(bytes: &mut Bytes, position: u64) -> Option<u64> {
    let rest = bytes.length().saturating_sub(position);
    let start = bytes.at(position, APE_HEADER_BYTES as usize);
    let length = match *start {
        [b'I', b'D', b'3', 2..=4, 0, flags, ref size @ ..] => {
            // The size has seven bits in each of four bytes.
            let size = size.get(..4).filter(|size| size.is_ascii())?;
            let size = size.iter().fold(0, |size, &digit| size << 7 | u64::from(digit));
            size + ID3V2_HEADER_BYTES * if flags & ID3V2_HAS_FOOTER == 0 { 1 } else { 2 }
        }
        _ if start.starts_with(APE) && start.get(APE_LAST_FLAGS_BYTE)? & APE_IS_HEADER != 0 => {
            APE_HEADER_BYTES + field_le(start, APE_LENGTH_FIELD)?
        }
        _ if start.starts_with(APE) => APE_HEADER_BYTES,
        _ if start.starts_with(LYRICS) => {
            let text = bytes.at(position, u16::MAX.into());
            let is_ending = |window: &[u8]| matches!(window, b"LYRICSEND" | b"LYRICS200");
            (text.windows(LYRICS_ENDING_BYTES).position(is_ending)? + LYRICS_ENDING_BYTES) as u64
        }
        // Three letters may be chance, so the title must be text.
        [b'T', b'A', b'G', ref title @ ..] if title.iter().all(|&byte| byte == 0 || byte >= b' ') => ID3V1_BYTES,
        _ => return None,
    };
    Some(position + length.min(rest))
}

/// Whether the file ends with an APE tag that has no header, and starts at `position`.
pub fn is_bare_ape(bytes: &mut Bytes, position: u64) -> bool {
    [0, ID3V1_BYTES].into_iter().any(|after| {
        let end = bytes.length().saturating_sub(after);
        let footer = bytes.at(end.saturating_sub(APE_HEADER_BYTES), APE_LENGTH_FIELD.end);
        footer.starts_with(APE) && field_le(footer, APE_LENGTH_FIELD) == end.checked_sub(position)
    })
}

/// Adds the ID3 tags among `tags` to `metadata`, and counts the others as lost.
pub fn read(bytes: &mut Bytes, tags: &[Range<u64>], metadata: &mut Metadata, sample_rate: u32) {
    for tag in tags {
        match bytes.within(tag) {
            tag @ [b'I' | b'T', ..] => metadata.add_id3(tag, sample_rate),
            [b'A', ..] => metadata.lose("APE tag"),
            _ => metadata.lose("Lyrics3 tag"),
        }
    }
}
