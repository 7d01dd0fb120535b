//! The packets of one Matroska track.
//!
//! Clusters are entered and never left, so it does not matter whether they state a length. After damage, the reading
//! goes on at the next cluster.

use std::ops::Range;

use super::elements::{CLUSTER, Element, SECTIONS, variable_number};
use crate::error::Cause;
use crate::reader::bytes::{Bytes, field_be};
use crate::reader::containers::signature;
use crate::reader::stream::{Batch, End, Next, Packets, Time};

// The IDs of elements within a cluster.
const CLUSTER_TIME: u64 = 0xe7;
const SIMPLE_BLOCK: u64 = 0xa3;
const BLOCK_GROUP: u64 = 0xa0;
const BLOCK: u64 = 0xa1;
const DISCARD_PADDING: u64 = 0x75a2;
const CHECKSUM: u64 = 0xbf;
/// The elements that are passed over: filling, a checksum, the cluster's position, the size of the cluster before, and
/// its silent tracks.
const SKIPPED: [u64; 5] = [0xec, CHECKSUM, 0xa7, 0xab, 0x5854];

pub(super) struct Blocks {
    pub bytes: Bytes,
    pub position: u64,
    /// The byte at which the segment says that it ends, or 0 if it does not say.
    pub segment_end: u64,
    /// The number of the track that is read.
    pub track: u64,
    pub sample_rate: f64,
    pub tick_seconds: f64,
    /// The time of the current cluster, from which its blocks count theirs.
    pub cluster_ticks: u64,
    /// The byte at which the current cluster says that it ends. One that states no length ends where its body starts.
    pub cluster_end: u64,
}

impl Packets for Blocks {
    fn next(&mut self) -> Result<Next, Cause> {
        loop {
            let start = self.position;
            if start >= self.bytes.length()
                || start == self.segment_end
                || signature::header(&mut self.bytes, start).is_some()
            {
                return Ok(Next::End(End { byte: start, is_cut_off: start < self.segment_end.max(self.cluster_end) }));
            }
            match self.step() {
                Some(Some(batch)) => return Ok(Next::Batch(batch)),
                Some(None) => {}
                None => return Ok(self.recover(start)),
            }
        }
    }
}

impl Blocks {
    /// Passes one element, and gives its packets if it is a block of the track. The outer `None` is damage.
    fn step(&mut self) -> Option<Option<Batch>> {
        let element = Element::at(&mut self.bytes, self.position)?;
        if element.id == CLUSTER {
            self.position = element.body.start;
            self.cluster_end = element.body.end;
            return Some(None);
        }
        let is_within_cluster = self.position < self.cluster_end;
        if element.body.end > self.bytes.length() || is_within_cluster && element.body.end > self.cluster_end {
            return None;
        }
        self.position = element.body.end;
        match element.id {
            CLUSTER_TIME => self.cluster_ticks = element.number(&mut self.bytes)?,
            SIMPLE_BLOCK => return self.block(&element.body, 0),
            BLOCK_GROUP => {
                let padding = element.child(&mut self.bytes, DISCARD_PADDING);
                // The padding is signed, and a negative one would stand for a lead-in.
                let padding = padding.filter(|padding| self.bytes.at(padding.body.start, 1).is_ascii());
                let nanoseconds = padding.and_then(|padding| padding.number(&mut self.bytes)).unwrap_or(0);
                let block = element.child(&mut self.bytes, BLOCK)?;
                return self.block(&block.body, (nanoseconds as f64 * 1e-9 * self.sample_rate).round() as u64);
            }
            id if SKIPPED.contains(&id) || SECTIONS.contains(&id) => {}
            _ => return None,
        }
        Some(None)
    }

    /// The packets of a block, or the inner `None` for another track's. A block has its track's number, a time, flags
    /// that give the lacing, and the packets.
    fn block(&mut self, body: &Range<u64>, padding: u64) -> Option<Option<Batch>> {
        let (track, track_bytes) = variable_number(self.bytes.at(body.start, 8))?;
        if track != self.track {
            return Some(None);
        }
        let (&[high, low, flags], rest) = self.bytes.within(body).get(track_bytes..)?.split_first_chunk()?;
        let ticks = self.cluster_ticks as f64 + f64::from(i16::from_be_bytes([high, low]));
        let time = Time::RoughStart((ticks * self.tick_seconds * self.sample_rate).round() as i64);
        Some(Some(Batch { packets: unlace(flags >> 1 & 3, rest)?, time, padding }))
    }

    /// Goes on at the next cluster after the damage at `start`, or else ends the recording there.
    fn recover(&mut self, start: u64) -> Next {
        let is_cluster = |bytes: &mut Bytes, position| {
            let cluster = Element::at(bytes, position).filter(|element| element.id == CLUSTER)?;
            matches!(Element::at(bytes, cluster.body.start)?.id, CLUSTER_TIME | CHECKSUM).then_some(())
        };
        if let Some((position, ())) = signature::resume(&mut self.bytes, start + 1, (CLUSTER >> 24) as u8, is_cluster) {
            self.position = position;
            return Next::Damage;
        }
        let id = Element::at(&mut self.bytes, start).map(|element| element.id);
        let is_in_sound = start < self.cluster_end || matches!(id, Some(SIMPLE_BLOCK | BLOCK_GROUP));
        let is_after_sound = id.is_some_and(|id| SECTIONS.contains(&id));
        Next::End(End { byte: start, is_cut_off: is_in_sound || start < self.segment_end && !is_after_sound })
    }
}

/// The packets of a block: one, or several whose lengths come first in one of three ways.
fn unlace(lacing: u8, mut block: &[u8]) -> Option<Vec<Vec<u8>>> {
    const NONE: u8 = 0;
    const XIPH: u8 = 1;
    const EQUAL: u8 = 2;
    let stated = if lacing == NONE { 0 } else { usize::from(*block.split_off_first()?) };
    let mut lengths: Vec<usize> = Vec::new();
    for _ in 0..stated {
        lengths.push(match lacing {
            XIPH => {
                let full = block.iter().position(|&byte| byte < u8::MAX)?;
                full * usize::from(u8::MAX) + field_be(block.split_off(..=full)?, full..full + 1)? as usize
            }
            EQUAL => block.len() / (stated + 1),
            _ => {
                let (number, count) = variable_number(block)?;
                block = &block[count..];
                // After the first, each is a difference around the middle of its range.
                let base = lengths.last().map_or(0, |&last| last as i64 + 1 - (1 << (7 * count - 1)));
                base.checked_add_unsigned(number)?.try_into().ok().filter(|&length| length <= block.len())?
            }
        });
    }
    let mut packets: Vec<_> =
        lengths.iter().map(|&length| block.split_off(..length).map(<[u8]>::to_vec)).collect::<Option<_>>()?;
    packets.push(block.to_vec());
    Some(packets)
}

#[cfg(test)]
mod tests {
    use super::unlace;

    #[test]
    fn each_lacing_gives_its_packets() {
        let packets = vec![vec![1; 300], vec![2; 290], vec![3; 7]];
        for (lacing, lengths) in [(1, &[2, 255, 45, 255, 35][..]), (3, &[2, 0x41, 0x2c, 0x80 + 53])] {
            assert_eq!(unlace(lacing, &[lengths, &packets.concat()].concat()), Some(packets.clone()));
            assert_eq!(unlace(lacing, &[lengths, &packets[0]].concat()), None);
        }
        assert_eq!(unlace(2, &[1, 5, 6, 7, 8]), Some(vec![vec![5, 6], vec![7, 8]]));
    }
}
