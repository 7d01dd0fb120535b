//! Where the chunks of a WAV, Wave64, AIFF or CAF file are. A length is believed only as far as the file bears it out.
//!
//! The chunk of samples is the one whose length is most often wrong. Its length is believed if another chunk, a tag,
//! another recording, padding or the end of the file follows there. Otherwise the sound runs on to the next recording
//! or to the end of the file.

use std::ops::Range;

use super::signature::{self, Dialect};
use super::tag;
use crate::metadata::Metadata;
use crate::reader::bytes::{Bytes, MAX_PIECE_BYTES, field, field_le};
use crate::reader::stream::End;

/// The size below which unknown bytes are a writer's padding. More may be sound that a length field missed.
pub const MAX_PADDING_BYTES: u64 = 512;
/// A bound on the chunks of a damaged file.
const MOST_CHUNKS: usize = 10_000;
/// Names that are believed even where the file ends within the chunk, as samples hardly spell them by chance.
const WELL_KNOWN_NAMES: [&[u8; 4]; 12] =
    [b"data", b"SSND", b"LIST", b"id3 ", b"ID3 ", b"bext", b"iXML", b"cue ", b"smpl", b"JUNK", b"_PMX", b"axml"];
/// What programs state as a length when they write to a pipe: about the largest number, signed or not.
const PLACEHOLDER_LENGTHS: [Range<u64>; 3] = [0x7e00_0000..0x8000_1000, 0xff00_0000..0x1_0000_0000, 1 << 62..u64::MAX];
/// Where RF64's `ds64` chunk states the length of the samples.
const RF64_SOUND_BYTES_FIELD: Range<usize> = 8..16;

pub(super) struct Chunk {
    pub name: [u8; 4],
    pub body: Range<u64>,
}

pub(super) struct Chunks {
    /// Every chunk but that of the samples, in the file's order.
    pub others: Vec<Chunk>,
    /// The body of the chunk of samples.
    pub sound: Option<Range<u64>>,
    pub end: End,
    /// The header states some length, and the sound is longer.
    is_understated: bool,
    /// How much more may be read of the `others`, so that they do not fill the memory.
    bytes_left: u64,
}

/// How a dialect lays out its chunks.
struct Geometry {
    /// The size of the file's own header, before the first chunk.
    file_header_bytes: u64,
    /// The bytes of a chunk's header that hold its length. The header ends with them.
    length_field: Range<usize>,
    /// A chunk's body is padded to a multiple of this.
    alignment_bytes: u64,
}

impl Dialect {
    pub fn is_big_endian(self) -> bool {
        matches!(self, Self::BigEndian | Self::Caf)
    }

    fn geometry(self) -> Geometry {
        match self {
            Self::Riff | Self::BigEndian => Geometry { file_header_bytes: 12, length_field: 4..8, alignment_bytes: 2 },
            Self::Wave64 => Geometry { file_header_bytes: 40, length_field: 16..24, alignment_bytes: 8 },
            Self::Caf => Geometry { file_header_bytes: 8, length_field: 4..12, alignment_bytes: 1 },
        }
    }

    /// The chunk at `position`, as long as its header says.
    fn chunk_at(self, bytes: &mut Bytes, position: u64) -> Option<Chunk> {
        let length_field = self.geometry().length_field;
        let header = bytes.at(position, length_field.end);
        let (start, length) = (position + header.len() as u64, field(header, length_field, self.is_big_endian())?);
        // Wave64's length counts the header too.
        let end = if self == Self::Wave64 { position } else { start }.saturating_add(length);
        Some(Chunk { name: *header.first_chunk()?, body: start..end.clamp(start, u64::MAX / 2) })
    }
}

/// A pass over a file's chunks, which judges what stands at a position.
struct Walk<'a> {
    bytes: &'a mut Bytes,
    dialect: Dialect,
    /// Where the outermost header says that the file ends.
    stated_end: u64,
}

impl Chunks {
    /// Lists the chunks of the recording that starts at `start`. `sound` names the chunk of samples.
    pub fn find(bytes: &mut Bytes, start: u64, dialect: Dialect, sound: &[u8; 4]) -> Self {
        let outer = dialect.chunk_at(bytes, start).filter(|_| dialect != Dialect::Caf);
        let mut walk = Walk { stated_end: outer.map_or(0, |outer| outer.body.end), bytes, dialect };
        let end = End { byte: start + dialect.geometry().file_header_bytes, is_cut_off: false };
        let mut found =
            Self { others: Vec::new(), sound: None, end, is_understated: false, bytes_left: MAX_PIECE_BYTES };
        while found.others.len() < MOST_CHUNKS
            && let Some(mut chunk) = dialect.chunk_at(walk.bytes, found.end.byte)
            && chunk.name != [0; 4]
            && (found.sound.is_none() || walk.is_chunk(found.end.byte))
            && !walk.is_other_content(found.end.byte)
        {
            if chunk.name == *sound && found.sound.is_none() {
                chunk.body = found.measure_sound(&mut walk, chunk.body);
                found.sound = Some(chunk.body.clone());
                found.end.byte = walk.after(&chunk.body);
                continue;
            }
            chunk.body.end = chunk.body.end.min(walk.bytes.length());
            found.end.byte = walk.after(&chunk.body);
            found.others.push(chunk);
        }
        found
    }

    /// The true extent of the samples, whose stated one is `body`. A recorder that was cut off, or wrote to a pipe,
    /// states too much, too little or nothing.
    fn measure_sound(&mut self, walk: &mut Walk, mut body: Range<u64>) -> Range<u64> {
        if body.end - body.start == u64::from(u32::MAX)
            && let Some(length) =
                self.body(walk.bytes, b"ds64").and_then(|lengths| field_le(&lengths, RF64_SOUND_BYTES_FIELD))
        {
            body.end = body.start + length.min(u64::MAX / 2);
        }
        let stated = body.end - body.start;
        if walk.confirms_length(&body) {
            return body;
        }
        let next = walk.bytes.search(body.start, signature::may_start_header, signature::header);
        let end = next.map_or(walk.bytes.length(), |(position, _)| position);
        if stated > 0 && end.checked_sub(body.end).is_some_and(|rest| rest < MAX_PADDING_BYTES) {
            return body;
        }
        let is_meant =
            stated > size_of::<u64>() as u64 && !PLACEHOLDER_LENGTHS.iter().any(|range| range.contains(&stated));
        self.end.is_cut_off = is_meant && end < body.end;
        self.is_understated = is_meant && end > body.end;
        body.start..end
    }

    /// Takes the first chunk of this name out of the `others`, and reads it.
    pub fn body(&mut self, bytes: &mut Bytes, name: &[u8; 4]) -> Option<Vec<u8>> {
        let chunk = self.others.remove(self.others.iter().position(|chunk| chunk.name == *name)?);
        Some(bytes.within(&chunk.body).to_vec())
    }

    /// Reads one of the `others`, unless together they would fill the memory.
    pub fn read(&mut self, bytes: &mut Bytes, chunk: &Chunk, metadata: &mut Metadata) -> Option<Vec<u8>> {
        let Some(bytes_left) = self.bytes_left.checked_sub(chunk.body.end - chunk.body.start) else {
            metadata.lose_chunk(&chunk.name);
            return None;
        };
        self.bytes_left = bytes_left;
        Some(bytes.within(&chunk.body).to_vec())
    }

    pub fn remarks(&self) -> Vec<String> {
        let remark = "is longer than its header says; all that follows the stated end is read as sound";
        Vec::from_iter(self.is_understated.then(|| remark.to_owned()))
    }
}

impl Walk<'_> {
    /// Whether something that is not sound follows a chunk of samples with this `body`.
    fn confirms_length(&mut self, body: &Range<u64>) -> bool {
        let (length, after) = (self.bytes.length(), self.after(body));
        if body.end > length {
            return false;
        }
        if after >= length || self.is_chunk(after) || self.is_other_content(after) {
            return true;
        }
        if body.is_empty() {
            return false;
        }
        let padding = self.bytes.array(after).map_or(0, |[byte]| byte);
        let after_padding = self.bytes.find(after, |byte| byte != padding);
        after_padding.is_none_or(|position| self.is_other_content(position))
            || [body.end, after].into_iter().any(|position| tag::is_bare_ape(self.bytes, position))
    }

    /// Where the next chunk starts: after the pad bytes of this `body`, unless the writer forgot them.
    fn after(&mut self, body: &Range<u64>) -> u64 {
        let padded = body.start + (body.end - body.start).next_multiple_of(self.dialect.geometry().alignment_bytes);
        let mut starts = |position| self.is_chunk(position) || self.is_other_content(position);
        if padded == body.end || starts(padded) || !starts(body.end) { padded } else { body.end }
    }

    fn is_chunk(&mut self, position: u64) -> bool {
        let is_letter = |byte: &u8| byte.is_ascii_alphanumeric() || b" _()".contains(byte);
        self.dialect.chunk_at(self.bytes, position).is_some_and(|Chunk { name, body }| {
            // A file that is cut off within the chunk states where it should have ended.
            let fits = body.end <= self.bytes.length() || body.end.abs_diff(self.stated_end) < MAX_PADDING_BYTES;
            name.iter().all(is_letter) && (fits || WELL_KNOWN_NAMES.contains(&&name))
        })
    }

    /// Whether a tag or another recording starts at `position`.
    fn is_other_content(&mut self, position: u64) -> bool {
        signature::header(self.bytes, position).is_some() || tag::end(self.bytes, position).is_some()
    }
}
