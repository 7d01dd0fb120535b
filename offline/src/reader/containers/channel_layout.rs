//! Core Audio's channel layout, as AIFF, CAF and QuickTime files state it.
//!
//! A layout starts with a tag, which names a known layout or says that a bitmap or a list of channels follows. Each is
//! turned into the mask of an extensible WAV header, which has one bit for each loudspeaker.

use std::ops::Range;

use crate::metadata::Metadata;
use crate::reader::bytes::field_be;

/// The upper half of the tag. The lower half counts the channels.
const TAG_FIELD: Range<usize> = 0..2;
const BITMAP_FIELD: Range<usize> = 4..8;
const DESCRIPTIONS_START: usize = 12;
/// The tag of a layout that describes each channel.
const BY_LABELS: u64 = 0;
/// The tag of a layout that is a bitmap.
const BY_BITS: u64 = 1;
/// The tags of channels that have no loudspeakers.
const DISCRETE: [u64; 2] = [147, 0xffff];
/// The size of one channel's description: a label, flags and three coordinates.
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

/// Gives `metadata` the layout's loudspeakers, or counts the layout as lost.
pub(super) fn read(layout: &[u8], metadata: &mut Metadata) {
    match mask(layout) {
        Some(speakers) => metadata.set_speakers(speakers),
        None => metadata.lose("speaker layout"),
    }
}

/// The layout as a WAV file's mask. `None` for one that a WAV file cannot state.
fn mask(layout: &[u8]) -> Option<u32> {
    match field_be(layout, TAG_FIELD)? {
        BY_BITS => field_be(layout, BITMAP_FIELD).map(|bits| bits as u32),
        BY_LABELS => {
            layout.get(DESCRIPTIONS_START..)?.chunks_exact(DESCRIPTION_BYTES).try_fold(0, |mask, description| {
                let label = field_be(description, 0..4).filter(|label| (1..=LAST_LABEL).contains(label))?;
                Some(1 << (label - 1)).filter(|&bit| bit > mask).map(|bit| mask | bit)
            })
        }
        name if DISCRETE.contains(&name) => Some(0),
        name => NAMED.iter().find(|(known, _)| *known == name).map(|(_, mask)| *mask),
    }
}
