//! Matroska's chapters, as markers. Symphonia refuses a whole file whose edition has no ID, and FFmpeg writes none.

use super::elements::{CHAPTERS, Element};
use crate::metadata::Metadata;
use crate::reader::bytes::Bytes;

// The IDs of elements in the index and among the chapters.
const INDEXED_POSITION: u64 = 0x53ac;
const EDITION: u64 = 0x45b9;
const EDITION_IS_HIDDEN: u64 = 0x45bd;
const EDITION_IS_DEFAULT: u64 = 0x45db;
const CHAPTER: u64 = 0xb6;
const IS_HIDDEN: u64 = 0x98;
const START_NANOSECONDS: u64 = 0x91;
const DISPLAY: u64 = 0x80;
const TITLE: u64 = 0x85;

/// A bound on the editions of a damaged file.
const MOST_EDITIONS: usize = 1_000;
/// How deep chapters may lie within chapters. No book comes near it.
const MOST_LEVELS: usize = 16;

/// The section of chapters that a segment's `index` points to, which may lie after the sound.
pub(super) fn find(bytes: &mut Bytes, segment: &Element, index: &Element) -> Option<Element> {
    index.children(&mut bytes.clone()).find_map(|entry| {
        let position = segment.body.start.checked_add(entry.child_number(bytes, INDEXED_POSITION)?)?;
        Element::at(bytes, position).filter(|section| section.id == CHAPTERS)
    })
}

/// Adds a marker for each chapter of the default edition, or else of the first.
pub(super) fn read(bytes: &mut Bytes, section: &Element, sample_rate: u32, metadata: &mut Metadata) {
    let mut editions: Vec<_> = section.children(bytes).filter(|each| each.id == EDITION).take(MOST_EDITIONS).collect();
    editions.retain(|edition| edition.child_number(bytes, EDITION_IS_HIDDEN) != Some(1));
    let default = editions.iter().find(|edition| edition.child_number(bytes, EDITION_IS_DEFAULT) == Some(1));
    if let Some(edition) = default.or(editions.first()) {
        read_within(bytes, edition, MOST_LEVELS, sample_rate, metadata);
    }
}

fn read_within(bytes: &mut Bytes, parent: &Element, levels: usize, sample_rate: u32, metadata: &mut Metadata) {
    for chapter in parent.children(&mut bytes.clone()).filter(|each| each.id == CHAPTER) {
        if chapter.child_number(bytes, IS_HIDDEN) == Some(1) {
            continue;
        }
        let Some(nanoseconds) = chapter.child_number(bytes, START_NANOSECONDS).filter(|_| levels > 0) else {
            metadata.lose("damaged chapters");
            continue;
        };
        let frame = (nanoseconds as f64 * 1e-9 * f64::from(sample_rate)).round() as u64;
        let title = chapter.child(bytes, DISPLAY).and_then(|display| display.child(bytes, TITLE));
        metadata.add_marker(frame..frame, title.map_or(&[], |title| bytes.within(&title.body)));
        read_within(bytes, &chapter, levels - 1, sample_rate, metadata);
    }
}
