//! The nested boxes of an MP4 or QuickTime file.

use std::ops::Range;

use crate::reader::bytes::Bytes;

/// A bound on the boxes within one box of a damaged file.
const MOST_CHILDREN: usize = 1_000;
/// The version and the flags with which most bodies start.
pub(super) const VERSION_BYTES: u64 = 4;
/// Where the entries of a table start in its body: after the version, the flags and their count.
pub(super) const ENTRIES_START: u64 = 8;

/// A box, by QuickTime's word for it, as `Box` is Rust's.
#[derive(Clone)]
pub(super) struct Atom {
    pub name: [u8; 4],
    /// Where the box starts, with its length and then its name.
    pub start: u64,
    pub body: Range<u64>,
}

impl Atom {
    /// The box at `start`. A length of 0 means that it runs to `end`, and 1 that a length of 64 bits follows its name.
    pub fn at(bytes: &mut Bytes, start: u64, end: u64) -> Option<Self> {
        let (header_bytes, length) = match bytes.number(start, 4)? {
            0 => (8, end.checked_sub(start)?),
            1 => (16, bytes.number(start + 8, 8)?),
            length => (8, length),
        };
        let body = start + header_bytes..start.checked_add(length).filter(|_| length >= header_bytes)?;
        Some(Self { name: bytes.array(start + 4)?, start, body })
    }

    /// The boxes within this one, after the first `skipped` bytes of its body.
    pub fn children(&self, bytes: &mut Bytes, skipped: u64) -> Vec<Self> {
        let mut position = self.body.start + skipped;
        let children = std::iter::from_fn(|| {
            let child = Self::at(bytes, position, self.body.end).filter(|child| child.body.end <= self.body.end)?;
            position = child.body.end;
            Some(child)
        });
        children.take(MOST_CHILDREN).collect()
    }

    /// The box at the end of a path of `names`, each within the one before.
    pub fn descend(&self, bytes: &mut Bytes, names: &[&[u8; 4]]) -> Option<Self> {
        let child =
            |parent: Self, name: &&[u8; 4]| parent.children(bytes, 0).into_iter().find(|each| each.name == **name);
        names.iter().try_fold(self.clone(), child)
    }

    /// The big-endian number of `count` bytes at `offset` in the box's body.
    pub fn number(&self, bytes: &mut Bytes, offset: u64, count: usize) -> Option<u64> {
        let position = self.body.start + offset;
        bytes.number(position, count).filter(|_| position + count as u64 <= self.body.end)
    }

    /// The size of a time in this box: 8 bytes in version 1, and otherwise 4.
    pub fn time_bytes(&self, bytes: &mut Bytes) -> u64 {
        if self.number(bytes, 0, 1) == Some(1) { 8 } else { 4 }
    }

    /// What follows the two dates of a header: a movie's or a medium's ticks a second, or a track's ID.
    pub fn after_dates(&self, bytes: &mut Bytes) -> Option<u64> {
        let offset = VERSION_BYTES + 2 * self.time_bytes(bytes);
        self.number(bytes, offset, 4)
    }
}
