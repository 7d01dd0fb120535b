//! The search for the next recording in a file, past tags, padding and bytes that cannot be read.

use std::ops::Range;

use super::signature::{Kind, header, may_start_header};
use super::{mpeg, tag};
use crate::error::Cause;
use crate::reader::bytes::Bytes;

/// How many unknown bytes may come before the first recording. With more, the file is taken for no audio file.
const MAX_LEADING_BYTES: u64 = 1 << 20;
/// Formats that are refused by name, as a search might find their sound in pieces. Each has the position of its
/// signature, the signature, and its name.
const REFUSED: [(u64, &[u8], &str); 5] = [
    (8, b"AVI ", "AVI"),
    (0, b"\x30\x26\xb2\x75\x8e\x66\xcf\x11", "Windows Media"),
    (0, b"FLV\x01", "Flash video"),
    (0, b"\0\0\x01\xba", "an MPEG program stream"),
    (0, b"#!AMR", "AMR"),
];
/// An MPEG transport stream has packets of this size, each of which starts with a `G`.
const TRANSPORT_PACKET_BYTES: u64 = 188;
/// How many such packets in a row show a transport stream.
const CONVINCING_TRANSPORT_PACKETS: u64 = 4;

/// What lies between one recording and the next.
#[derive(Default)]
pub struct Interval {
    pub tags: Vec<Range<u64>>,
    /// Bytes that are neither tags nor padding.
    pub unknown_bytes: u64,
    /// Where the next recording starts, and its format.
    pub next: Option<(u64, Kind)>,
}

/// What comes before the first recording.
pub fn first(bytes: &mut Bytes) -> Result<Interval, Cause> {
    if bytes.length() == 0 {
        return Err("it has no bytes, not even a header".into());
    }
    let is_transport_stream =
        (0..CONVINCING_TRANSPORT_PACKETS).all(|packet| bytes.has(packet * TRANSPORT_PACKET_BYTES, b"G"));
    let refused = REFUSED.iter().find(|(position, start, _)| bytes.has(*position, start)).map(|(.., name)| *name);
    match refused.or(is_transport_stream.then_some("an MPEG transport stream")) {
        Some(name) => Err(format!("it is {name}, which is not supported; convert it to WAV or FLAC").into()),
        None => Ok(interval(bytes, 0, MAX_LEADING_BYTES)),
    }
}

/// Looks for a recording from `position` on, past at most `most_unknown_bytes`.
pub fn interval(bytes: &mut Bytes, mut position: u64, most_unknown_bytes: u64) -> Interval {
    let mut interval = Interval::default();
    let recording = |bytes: &mut Bytes, position| {
        header(bytes, position).or_else(|| mpeg::starts_at(bytes, position).then_some(Kind::Mpeg))
    };
    while position < bytes.length() && interval.unknown_bytes < most_unknown_bytes {
        if let Some(kind) = recording(bytes, position) {
            interval.next = Some((position, kind));
            break;
        }
        if let Some(end) = tag::end(bytes, position) {
            if interval.tags.len() < tag::MOST_TAGS {
                interval.tags.push(position..end);
            }
            position = end;
            continue;
        }
        // Zeros are padding, so a run of them is passed over and not counted.
        let is_zero = bytes.has(position, &[0]);
        let wanted = |byte| byte == mpeg::SYNC || may_start_header(byte) || tag::may_start(byte);
        let next = bytes.find(position + 1, |byte| if is_zero { byte != 0 } else { byte == 0 || wanted(byte) });
        let next = next.unwrap_or(bytes.length());
        interval.unknown_bytes += if is_zero { 0 } else { next - position };
        position = next;
    }
    interval
}
