//! The pages of an Ogg file, and the packets in them. A page with a wrong checksum is passed over.

use std::ops::Range;

use symphonia::core::checksum::Crc32;
use symphonia::core::io::Monitor;

use crate::error::Cause;
use crate::reader::bytes::{Bytes, MAX_PIECE_BYTES, field_le};
use crate::reader::containers::signature;

// A page's header, and its fields. Its last byte counts the segments, whose lengths follow.
const HEADER_BYTES: usize = 27;
const FLAGS_BYTE: usize = 5;
const GRANULE_FIELD: Range<usize> = 6..14;
const SERIAL_FIELD: Range<usize> = 14..18;
const SEQUENCE_FIELD: Range<usize> = 18..22;
const CHECKSUM_FIELD: Range<usize> = 22..26;
/// A segment of this length does not end its packet.
const FULL_SEGMENT_BYTES: u8 = 255;
// A page's flags: it goes on with a packet, is the first of its track, or is the last.
const CONTINUES: u8 = 1;
const IS_FIRST: u8 = 2;
const IS_LAST: u8 = 4;

pub(super) struct Page {
    pub serial: u64,
    pub sequence: u64,
    /// The decoded frames of the track up to the end of the page's last whole packet.
    pub granule: i64,
    /// Where the next page starts.
    pub end: u64,
    pub body: Vec<u8>,
    segments: Vec<u8>,
    flags: u8,
}

impl Page {
    pub fn at(bytes: &mut Bytes, position: u64) -> Option<Self> {
        let mut header: [u8; HEADER_BYTES] = bytes.array(position).filter(|header| header.starts_with(b"OggS\0"))?;
        let stated = field_le(&header, CHECKSUM_FIELD)?;
        header[CHECKSUM_FIELD].fill(0);
        let segments = bytes.at(position + HEADER_BYTES as u64, header[HEADER_BYTES - 1].into()).to_vec();
        let body_start = position + (HEADER_BYTES + segments.len()) as u64;
        let body = bytes.at(body_start, segments.iter().copied().map(usize::from).sum());
        let mut checksum = Crc32::new(0);
        [&header[..], &segments, body].iter().for_each(|bytes| checksum.process_buf_bytes(bytes));
        (u64::from(checksum.crc()) == stated).then_some(())?;
        Some(Self {
            serial: field_le(&header, SERIAL_FIELD)?,
            sequence: field_le(&header, SEQUENCE_FIELD)?,
            granule: field_le(&header, GRANULE_FIELD)? as i64,
            end: body_start + body.len() as u64,
            body: body.to_vec(),
            segments,
            flags: header[FLAGS_BYTE],
        })
    }

    /// The next intact page, unless another recording starts first.
    pub fn after(bytes: &mut Bytes, position: u64) -> Option<Self> {
        signature::resume(bytes, position, b'O', Self::at).map(|(_, page)| page)
    }

    pub fn is_first(&self) -> bool {
        self.flags & IS_FIRST != 0
    }

    pub fn is_last(&self) -> bool {
        self.flags & IS_LAST != 0
    }

    /// The packets that end on this page. `partial` holds the start of a packet from earlier pages, and is left holding
    /// the start of one that goes on in the next.
    pub fn packets(&self, partial: &mut Option<Vec<u8>>) -> Result<Vec<Vec<u8>>, Cause> {
        if self.flags & CONTINUES == 0 {
            *partial = Some(Vec::new());
        }
        let (mut packets, mut rest) = (Vec::new(), &self.body[..]);
        for &length in &self.segments {
            let segment = rest.split_off(..usize::from(length)).unwrap_or_default();
            partial.iter_mut().for_each(|packet| packet.extend(segment));
            if length < FULL_SEGMENT_BYTES {
                packets.extend(partial.replace(Vec::new()));
            }
        }
        if partial.as_ref().is_some_and(|packet| packet.len() as u64 > MAX_PIECE_BYTES) {
            return Err("an Ogg packet is longer than 32 MiB".into());
        }
        Ok(packets)
    }
}
