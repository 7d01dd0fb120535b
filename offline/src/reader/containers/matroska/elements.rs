//! EBML, in which Matroska is written: nested elements, each an ID, a length and a body.

use std::ops::Range;

use crate::reader::bytes::{Bytes, field_be};

// The IDs of a segment, which holds all the rest, and of its sections.
pub(super) const SEGMENT: u64 = 0x1853_8067;
pub(super) const CLUSTER: u64 = 0x1f43_b675;
pub(super) const INFO: u64 = 0x1549_a966;
pub(super) const TRACKS: u64 = 0x1654_ae6b;
pub(super) const CHAPTERS: u64 = 0x1043_a770;
/// The section that gives the places of the others: Matroska's SeekHead.
pub(super) const INDEX: u64 = 0x114d_9b74;
/// All that a segment holds but clusters: also its cues, tags and attachments.
pub(super) const SECTIONS: [u64; 7] = [INFO, TRACKS, CHAPTERS, INDEX, 0x1c53_bb6b, 0x1254_c367, 0x1941_a469];

const MAX_ID_BYTES: usize = 4;
const MAX_LENGTH_BYTES: usize = 8;
pub(super) const DAMAGED: &str = "its Matroska header is damaged or cut off";

#[derive(Clone)]
pub(super) struct Element {
    pub id: u64,
    /// Where the ID is.
    pub start: u64,
    /// The bytes of the body. Empty if the length is not stated, as a live recording leaves it.
    pub body: Range<u64>,
}

impl Element {
    pub fn at(bytes: &mut Bytes, position: u64) -> Option<Self> {
        let header = bytes.at(position, MAX_ID_BYTES + MAX_LENGTH_BYTES);
        let (_, id_bytes) = variable_number(header).filter(|(_, bytes)| *bytes <= MAX_ID_BYTES)?;
        let (length, length_bytes) = variable_number(&header[id_bytes..])?;
        let start = position + (id_bytes + length_bytes) as u64;
        let is_unknown = length + 1 == 1 << (7 * length_bytes);
        let body = start..start + if is_unknown { 0 } else { length };
        Some(Self { id: field_be(header, 0..id_bytes)?, start: position, body })
    }

    pub fn children(&self, bytes: &mut Bytes) -> impl Iterator<Item = Self> {
        let mut rest = self.body.clone();
        std::iter::from_fn(move || {
            let child =
                (!rest.is_empty()).then(|| Self::at(bytes, rest.start))?.filter(|each| each.body.end <= rest.end)?;
            rest.start = child.body.end;
            Some(child)
        })
    }

    pub fn child(&self, bytes: &mut Bytes, id: u64) -> Option<Self> {
        self.children(bytes).find(|child| child.id == id)
    }

    pub fn number(&self, bytes: &mut Bytes) -> Option<u64> {
        let length = Some(self.body.end - self.body.start).filter(|&length| length <= 8)?;
        bytes.number(self.body.start, length as usize)
    }

    pub fn child_number(&self, bytes: &mut Bytes, id: u64) -> Option<u64> {
        self.child(bytes, id)?.number(bytes)
    }

    pub fn float(&self, bytes: &mut Bytes) -> Option<f64> {
        let bits = self.number(bytes)?;
        Some(if self.body.end - self.body.start == 4 {
            f32::from_bits(bits as u32).into()
        } else {
            f64::from_bits(bits)
        })
    }
}

/// The value and the size in bytes of the variable-length number that `bytes` start with. The first byte has a leading
/// zero for each byte that follows.
pub(super) fn variable_number(bytes: &[u8]) -> Option<(u64, usize)> {
    let count = bytes.first().filter(|&&first| first > 0)?.leading_zeros() as usize + 1;
    Some((field_be(bytes, 0..count)? & ((1 << (7 * count)) - 1), count))
}
