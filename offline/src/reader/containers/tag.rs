//! ID3, APE and Lyrics tags, which programs put before or after a file of any format.

use std::ops::Range;

use crate::metadata::Metadata;
use crate::reader::bytes::{Bytes, field};

/// One of each kind, and some to spare.
pub const MOST_TAGS: usize = 4;
const ID3V1_BYTES: u64 = 128;
const ID3V2_HEADER_BYTES: u64 = 10;
const ID3V2_HAS_FOOTER: u8 = 0x10;
const APE: &[u8] = b"APETAGEX";
const APE_HEADER_BYTES: u64 = 32;
/// In the last byte of its flags.
const APE_IS_HEADER: u8 = 0x20;
const LYRICS: &[u8] = b"LYRICSBEGIN";

pub fn may_start(byte: u8) -> bool {
    matches!(byte, b'I' | b'T' | b'A' | b'L')
}

/// Where a tag ends that starts at `position`.
pub fn end(bytes: &mut Bytes, position: u64) -> Option<u64> {
    let rest = bytes.length().saturating_sub(position);
    let start = bytes.at(position, APE_HEADER_BYTES as usize);
    let length = match *start {
        [b'I', b'D', b'3', 2..=4, 0, flags, ref size @ ..] => {
            let size = size.get(..4).filter(|size| size.is_ascii())?;
            let size = size.iter().fold(0, |size, &digit| size << 7 | u64::from(digit));
            size + ID3V2_HEADER_BYTES * if flags & ID3V2_HAS_FOOTER == 0 { 1 } else { 2 }
        }
        _ if start.starts_with(APE) && start.get(23)? & APE_IS_HEADER != 0 => {
            APE_HEADER_BYTES + field(start, 12..16, false)?
        }
        _ if start.starts_with(APE) => APE_HEADER_BYTES,
        _ if start.starts_with(LYRICS) => {
            let text = bytes.at(position, u16::MAX.into());
            let is_ending = |window: &[u8]| matches!(window, b"LYRICSEND" | b"LYRICS200");
            (text.windows(9).position(is_ending)? + 9) as u64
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
        let footer = bytes.at(end.saturating_sub(APE_HEADER_BYTES), 16);
        footer.starts_with(APE) && field(footer, 12..16, false) == end.checked_sub(position)
    })
}

pub fn read(bytes: &mut Bytes, tags: &[Range<u64>], metadata: &mut Metadata, sample_rate: u32) {
    for tag in tags {
        match bytes.within(tag) {
            tag @ [b'I' | b'T', ..] => metadata.add_id3(tag, sample_rate),
            [b'A', ..] => metadata.lose("APE tag"),
            _ => metadata.lose("Lyrics3 tag"),
        }
    }
}
