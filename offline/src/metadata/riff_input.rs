//! The chunks of a WAV file that are not its sound.

use std::collections::HashMap;

use super::broadcast::Broadcast;
use super::ixml::Ixml;
use super::limits::MOST_ITEMS;
use super::markers::{Loop, Marker, Sampler};
use super::store::Metadata;
use super::tags::name_of_info;

/// The chunks that are dropped without a warning: filling, checksums, waveform overviews and tempo. None is true after
/// a render.
const STALE_CHUNKS: [&[u8; 4]; 20] = [
    b"JUNK", b"junk", b"JUNQ", b"PAD ", b"FLLR", b"filr", b"free", b"MD5 ", b"PEAK", b"levl", b"ovwf", b"DGDA",
    b"minf", b"elm1", b"elmo", b"umid", b"ResU", b"LGWV", b"AFAn", b"acid",
];
const CUE_POINT_BYTES: usize = 24;
const SAMPLER_HEADER_BYTES: usize = 36;
const LOOP_BYTES: usize = 24;
/// The word of a sampler's header that counts its loops.
const LOOP_COUNT_WORD: usize = 7;
/// A marker may have a label, a note and a length.
const MOST_LIST_ENTRIES: usize = 3 * MOST_ITEMS;

impl Metadata {
    /// Whether a chunk of this name is worth reading. One that is not, and that may be missed, counts as lost.
    pub(crate) fn wants_wav_chunk(&mut self, name: &[u8; 4]) -> bool {
        let wanted = matches!(name, b"bext" | b"iXML" | b"cue " | b"smpl" | b"LIST" | b"list" | b"id3 " | b"ID3 ");
        if !wanted {
            self.lose_chunk(name);
        }
        wanted
    }

    /// Counts a chunk as lost, unless a render would have made it false.
    pub(crate) fn lose_chunk(&mut self, name: &[u8; 4]) {
        if !STALE_CHUNKS.contains(&name) {
            self.lose(format!("'{}' chunk", name.trim_ascii().escape_ascii()));
        }
    }

    /// Adds what `chunks` hold. Each is a name and a body.
    pub(crate) fn add_wav_chunks(&mut self, mut chunks: Vec<([u8; 4], Vec<u8>)>, big_endian: bool, sample_rate: u32) {
        let words = Words { big_endian };
        // Labels refer to cue points, wherever those are.
        chunks.sort_by_key(|(name, _)| name != b"cue ");
        for (name, body) in &chunks {
            match (name, body.split_first_chunk()) {
                (b"bext", _) => self.broadcast = Some(Broadcast::new(body)),
                (b"iXML", _) => self.ixml = Some(Ixml::new(body)),
                (b"cue ", Some((_, points))) => self.markers = words.cue_points(points),
                (b"smpl", _) => self.sampler = words.sampler(body),
                (b"id3 " | b"ID3 ", _) => self.add_id3(body, sample_rate),
                (_, Some((b"INFO", list))) => self.add_info(words.entries(list)),
                (_, Some((b"adtl", list))) => self.add_labels(words, list),
                (_, Some((kind, _))) => self.lose_chunk(kind),
                (_, None) => {}
            }
        }
    }

    fn add_info<'a>(&mut self, entries: impl Iterator<Item = (&'a [u8; 4], &'a [u8])>) {
        let tag = |(id, text): (&[u8; 4], _)| (name_of_info(&String::from_utf8_lossy(id)), self.text(text));
        let tags: Vec<_> = entries.map(tag).collect();
        self.add_tags(tags);
    }

    /// Gives the markers their labels, notes and lengths from an `adtl` list, whose entries start with a marker's ID.
    fn add_labels(&mut self, words: Words, list: &[u8]) {
        let indices: HashMap<_, _> = self.markers.iter().enumerate().map(|(index, each)| (each.id, index)).collect();
        for (name, entry) in words.entries(list) {
            let (Some(&index), Some(rest)) = (indices.get(&words.at(entry, 0)), entry.get(4..)) else { continue };
            match name {
                b"labl" => self.markers[index].label = self.text(rest),
                b"note" => self.markers[index].note = self.text(rest),
                b"ltxt" => {
                    let marker = &mut self.markers[index];
                    marker.span.end = marker.span.start + u64::from(words.at(rest, 0));
                    marker.region_details = rest.get(4..).unwrap_or_default().to_vec();
                }
                _ => self.lose_chunk(name),
            }
        }
    }
}

/// Reads words, which are numbers of four bytes, in the file's byte order.
#[derive(Clone, Copy)]
struct Words {
    big_endian: bool,
}

impl Words {
    /// The word of `bytes` at `index`, counted in words. Zero past the end.
    fn at(self, bytes: &[u8], index: usize) -> u32 {
        let word = bytes.as_chunks().0.get(index).copied().unwrap_or_default();
        if self.big_endian { u32::from_be_bytes(word) } else { u32::from_le_bytes(word) }
    }

    /// The first few words of `bytes`.
    fn first<const COUNT: usize>(self, bytes: &[u8]) -> [u32; COUNT] {
        std::array::from_fn(|index| self.at(bytes, index))
    }

    /// The name and the body of each entry of a `LIST` chunk. An entry starts with its name and its length.
    fn entries(self, mut list: &[u8]) -> impl Iterator<Item = (&[u8; 4], &[u8])> {
        let entries = std::iter::from_fn(move || {
            let (name, rest) = (list.first_chunk()?, list.get(8..)?);
            let (body, rest) = rest.split_at((self.at(list, 1) as usize).min(rest.len()));
            // Some writers forget the pad byte.
            list = rest.strip_prefix(&[0]).unwrap_or(rest);
            Some((name, body))
        });
        entries.take(MOST_LIST_ENTRIES)
    }

    fn cue_points(self, points: &[u8]) -> Vec<Marker> {
        let marker = |point: &[u8]| {
            let [id, position, _chunk, _chunk_start, _block_start, offset] = self.first(point);
            // The offset is the field that counts, but some writers fill only the position.
            let frame = Some(offset).filter(|&offset| offset > 0);
            let is_numbering = position <= id.saturating_add(1);
            let frame = frame.unwrap_or(if is_numbering { 0 } else { position }).into();
            Marker { id, span: frame..frame, ..Marker::default() }
        };
        points.chunks_exact(CUE_POINT_BYTES).map(marker).take(MOST_ITEMS).collect()
    }

    fn sampler(self, body: &[u8]) -> Option<Sampler> {
        let each_loop = |entry: &[u8]| {
            let [marker_id, direction, start, last, _fraction, repeats] = self.first(entry);
            // The file names the last frame that is played.
            Loop { marker_id, direction, span: start.into()..u64::from(last) + 1, repeats }
        };
        let count = (self.at(body, LOOP_COUNT_WORD) as usize).min(MOST_ITEMS);
        let loops = body.get(SAMPLER_HEADER_BYTES..)?.chunks_exact(LOOP_BYTES).take(count).map(each_loop).collect();
        Some(Sampler { header: self.first(body), loops })
    }
}
