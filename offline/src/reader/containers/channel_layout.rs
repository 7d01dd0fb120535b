//! Core Audio's channel layout, as AIFF, CAF and QuickTime files state it.

use crate::metadata::Metadata;
use crate::reader::bytes::field;

const BY_LABELS: u64 = 0;
const BY_BITS: u64 = 1;
/// Channels that have no loudspeaker.
const DISCRETE: [u64; 2] = [147, 0xffff];
/// A label, flags and three coordinates.
const DESCRIPTION_BYTES: usize = 20;
/// The labels from 1 to this stand for the bits of a WAV file's mask.
const LAST_LABEL: u64 = 18;
/// The named layouts whose channels are in a WAV file's order, and their masks.
const NAMED: [(u64, u32); 14] = [
    (100, 0x4),
    (101, 0x3),
    (102, 0x3),
    (108, 0x33),
    (113, 0x7),
    (115, 0x107),
    (117, 0x37),
    (121, 0x3f),
    (125, 0x13f),
    (126, 0xff),
    (131, 0x103),
    (132, 0x603),
    (133, 0xb),
    (136, 0xf),
];

pub(super) fn read(layout: &[u8], metadata: &mut Metadata) {
    match mask(layout) {
        Some(speakers) => metadata.set_speakers(speakers),
        None => metadata.lose("speaker layout"),
    }
}

/// `None` for a layout that a WAV file cannot state.
fn mask(layout: &[u8]) -> Option<u32> {
    match field(layout, 0..2, true)? {
        BY_BITS => field(layout, 4..8, true).map(|bits| bits as u32),
        BY_LABELS => layout.get(12..)?.chunks_exact(DESCRIPTION_BYTES).try_fold(0, |mask, description| {
            let label = field(description, 0..4, true).filter(|label| (1..=LAST_LABEL).contains(label))?;
            Some(1 << (label - 1)).filter(|&bit| bit > mask).map(|bit| mask | bit)
        }),
        name if DISCRETE.contains(&name) => Some(0),
        name => NAMED.iter().find(|(known, _)| *known == name).map(|(_, mask)| *mask),
    }
}
