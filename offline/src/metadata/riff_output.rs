//! Metadata as the chunks of a WAV file.

use super::markers::{Marker, Sampler};
use super::store::Metadata;
use super::tags::info_id;
use crate::AudioFormat;

/// The details of a region that came with none: its purpose, then no country, language, dialect or code page.
const PLAIN_REGION: &[u8; 12] = b"rgn \0\0\0\0\0\0\0\0";
/// The word of a sampler's header that is the length of a frame in nanoseconds.
const SAMPLE_PERIOD_WORD: usize = 2;

impl Metadata {
    /// All the chunks but `fmt` and `data`. What they cannot hold joins the [`losses`](Self::losses).
    pub(crate) fn wav_chunks(&mut self, format: AudioFormat) -> Vec<u8> {
        let count = self.markers.len();
        self.markers.retain(|marker| marker.span.start.max(marker.span.end) <= u32::MAX.into());
        if self.markers.len() < count {
            self.lose("markers that lie far past its end");
        }
        let id3 = self.needs_id3().then(|| self.id3_tag()).flatten();
        let bodies = [
            (b"bext", self.broadcast.as_ref().map(|broadcast| broadcast.body().to_vec())),
            (b"iXML", self.ixml.as_ref().map(|ixml| ixml.body(format.sample_format.bits()))),
            (b"LIST", list(b"INFO", self.info())),
            (b"cue ", (!self.markers.is_empty()).then(|| cue_points(&self.markers))),
            (b"LIST", list(b"adtl", self.markers.iter().flat_map(|marker| self.labels(marker)).collect())),
            (b"smpl", self.sampler.as_ref().map(|each| sampler(each, format.sample_rate))),
            (b"id3 ", id3),
        ];
        bodies.iter().filter_map(|(name, body)| Some(chunk(*name, body.as_ref()?))).flatten().collect()
    }

    /// Whether an `INFO` list is not enough. It has few names, no pictures, and no way to say that its text is Unicode.
    fn needs_id3(&self) -> bool {
        let needs = |(name, value): &(String, String)| {
            self.has_id3 || info_id(name).is_none() || !(value.is_ascii() || self.has_legacy_text)
        };
        !self.pictures.is_empty() || self.tags.iter().any(needs)
    }

    fn info(&self) -> Vec<u8> {
        let entry = |(name, value): (_, String)| Some(chunk(info_id(name)?.as_bytes(), &self.encode(&value)));
        self.joined_tags().filter_map(entry).flatten().collect()
    }

    /// A marker's entries in the `adtl` list.
    fn labels(&self, marker: &Marker) -> Vec<u8> {
        let mut entries = Vec::new();
        let (id, frames) = (marker.id.to_le_bytes(), marker.span.end.saturating_sub(marker.span.start));
        if frames > 0 || !marker.region_details.is_empty() {
            let has_details = marker.region_details.len() >= PLAIN_REGION.len();
            let details = if has_details { &marker.region_details[..] } else { PLAIN_REGION };
            entries.extend(chunk(b"ltxt", &[&id[..], &word(frames).to_le_bytes(), details].concat()));
        }
        for (name, text) in [(b"labl", &marker.label), (b"note", &marker.note)] {
            if !text.is_empty() {
                entries.extend(chunk(name, &[&id[..], &self.encode(text)].concat()));
            }
        }
        entries
    }

    /// The bytes of `text` in the input's code page if it fits there, or else in UTF-8, and the zero byte that ends it.
    fn encode(&self, text: &str) -> Vec<u8> {
        let (legacy, _, is_lossy) = encoding_rs::WINDOWS_1252.encode(text);
        [if self.has_legacy_text && !is_lossy { &legacy } else { text.as_bytes() }, &[0]].concat()
    }
}

fn cue_points(markers: &[Marker]) -> Vec<u8> {
    let point = |marker: &Marker| {
        let frame = word(marker.span.start);
        // The ID, the position, the chunk's name and start, the block's start, and the offset.
        [marker.id, frame, u32::from_le_bytes(*b"data"), 0, 0, frame]
    };
    [markers.len() as u32].into_iter().chain(markers.iter().flat_map(point)).flat_map(u32::to_le_bytes).collect()
}

fn sampler(sampler: &Sampler, sample_rate: u32) -> Vec<u8> {
    let mut header = sampler.header;
    header[SAMPLE_PERIOD_WORD] = 1_000_000_000 / sample_rate;
    let loops = sampler.loops.iter().flat_map(|each| {
        let last = each.span.end.saturating_sub(1).max(each.span.start);
        [each.marker_id, each.direction, word(each.span.start), word(last), 0, each.repeats]
    });
    header.into_iter().chain([sampler.loops.len() as u32, 0]).chain(loops).flat_map(u32::to_le_bytes).collect()
}

fn list(kind: &[u8; 4], entries: Vec<u8>) -> Option<Vec<u8>> {
    (!entries.is_empty()).then(|| [&kind[..], &entries].concat())
}

fn chunk(name: &[u8], body: &[u8]) -> Vec<u8> {
    [name, &(body.len() as u32).to_le_bytes(), body, &[0][..body.len() % 2]].concat()
}

/// A count of frames as a number of four bytes, held at the largest.
fn word(frames: u64) -> u32 {
    frames.try_into().unwrap_or(u32::MAX)
}
