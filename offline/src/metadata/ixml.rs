//! A field recorder's iXML: scene, take, track names and timecode.
//!
//! Recorders write XML that is not always well formed, so it is not parsed and written anew. It is passed on byte for
//! byte, but for the few elements that a render makes false.

use std::ops::Range;

use super::limits::MOST_ITEMS;

/// The elements that are removed: measurements of the old sound, and the identifier of the old material.
const STALE: [&str; 13] = [
    "LOUDNESS",
    "BWF_LOUDNESS_VALUE",
    "BWF_LOUDNESS_RANGE",
    "BWF_MAX_TRUE_PEAK_LEVEL",
    "BWF_MAX_MOMENTARY_LOUDNESS",
    "BWF_MAX_SHORT_TERM_LOUDNESS",
    "BWF_UMID",
    "loudness",
    "loudnessRange",
    "maxPeak",
    "rmsPower",
    "specDensity",
    "zeroCrossRate",
];
const SYNC_POINT: &str = "SYNC_POINT";
const SYNC_FRAME: &str = "SYNC_POINT_LOW";
const SYNC_LENGTH: &str = "SYNC_POINT_EVENT_DURATION";

#[derive(Clone, Debug)]
pub(super) struct Ixml {
    text: Vec<u8>,
    /// The sync points that count from the file's start: each one's bytes of the text, and its frames.
    sync_points: Vec<(Range<usize>, Range<u64>)>,
}

impl Ixml {
    pub fn new(chunk: &[u8]) -> Self {
        let text = STALE.iter().fold(chunk.to_vec(), |text, name| {
            // The element with its `<name>` and its `</name>`.
            let with_tags = |inside: Range<usize>| inside.start - name.len() - 2..inside.end + name.len() + 3;
            replace(&text, elements(&text, name).map(|inside| (with_tags(inside), Vec::new())))
        });
        let sync_point = |bytes: Range<usize>| {
            let point = &text[bytes.clone()];
            let field = |name| str::from_utf8(&point[elements(point, name).next()?]).ok().map(str::trim);
            let number = |name| field(name)?.parse::<u32>().ok().map(u64::from);
            field("SYNC_POINT_TYPE").filter(|kind| kind.eq_ignore_ascii_case("RELATIVE"))?;
            let start = number(SYNC_FRAME)?;
            Some((bytes, start..start + number(SYNC_LENGTH).unwrap_or(0)))
        };
        let sync_points = elements(&text, SYNC_POINT).filter_map(sync_point).take(MOST_ITEMS).collect();
        Self { text, sync_points }
    }

    pub fn sync_points(&mut self) -> impl Iterator<Item = &mut Range<u64>> {
        self.sync_points.iter_mut().map(|(_, frames)| frames)
    }

    /// The text for an output of this depth.
    pub fn body(&self, bits: u16) -> Vec<u8> {
        let points = self.sync_points.iter().map(|(bytes, frames)| {
            let point = with_number(&self.text[bytes.clone()], SYNC_FRAME, frames.start);
            (bytes.clone(), with_number(&point, SYNC_LENGTH, frames.end.saturating_sub(frames.start)))
        });
        with_number(&replace(&self.text, points), "AUDIO_BIT_DEPTH", bits.into())
    }
}

/// `text` with `number` inside each element of this `name`.
fn with_number(text: &[u8], name: &str, number: u64) -> Vec<u8> {
    replace(text, elements(text, name).map(|inside| (inside, number.to_string().into_bytes())))
}

/// The inside of each element of this name.
fn elements(text: &[u8], name: &str) -> impl Iterator<Item = Range<usize>> {
    let (opening, closing) = (format!("<{name}>"), format!("</{name}>"));
    let mut position = 0;
    std::iter::from_fn(move || {
        let find = |from: usize, tag: &str| {
            text[from..].windows(tag.len()).position(|window| window == tag.as_bytes()).map(|offset| from + offset)
        };
        let start = find(position, &opening)? + opening.len();
        let end = find(start, &closing)?;
        position = end + closing.len();
        Some(start..end)
    })
}

/// `text` with some ranges replaced. The `changes` are in order, and do not overlap.
fn replace(text: &[u8], changes: impl Iterator<Item = (Range<usize>, Vec<u8>)>) -> Vec<u8> {
    let (mut changed, mut position) = (Vec::new(), 0);
    for (old, new) in changes {
        changed.extend(&text[position..old.start]);
        changed.extend(new);
        position = old.end;
    }
    changed.extend(&text[position..]);
    changed
}
