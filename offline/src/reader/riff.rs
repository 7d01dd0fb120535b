//! Where the chunks of a WAV file are. A length field is believed only as far as the file bears it out.

use std::fs::File;
use std::io::{self, BufReader, Read, Seek, SeekFrom};

/// Less than this after the samples is a writer's padding; more is sound that the length field missed.
const MAX_PADDING_BYTES: u64 = 512;
/// No `fmt` chunk that can be decoded is longer.
const MAX_FORMAT_BYTES: u64 = 1024;

/// A RIFF, RIFX, RF64 or BW64 file.
pub(super) struct Riff {
    pub file: BufReader<File>,
    pub big_endian: bool,
    length: u64,
}

/// The chunks that matter to the sound.
pub(super) struct Chunks {
    pub format: Vec<u8>,
    pub data_start: u64,
    pub data_bytes: u64,
    /// What the `fact` chunk states.
    pub frames: Option<u64>,
}

impl Riff {
    pub fn new(file: File) -> io::Result<Self> {
        let mut riff = Self { length: file.metadata()?.len(), file: BufReader::new(file), big_endian: false };
        riff.big_endian = riff.bytes_at(0, 4)? == b"RIFX";
        Ok(riff)
    }

    pub fn chunks(&mut self) -> io::Result<Chunks> {
        let (mut format, mut data, mut frames, mut long_length) = (None, None, None, None);
        let mut position = 12;
        while (format.is_none() || data.is_none()) && position + 8 <= self.length {
            let header = self.bytes_at(position, 8)?;
            let Some((name, length)) = header.split_first_chunk::<4>() else { break };
            let (start, mut length) = (position + 8, number(length, self.big_endian));
            match name {
                b"fmt " => format = Some(self.bytes_at(start, length.min(MAX_FORMAT_BYTES))?),
                b"fact" => frames = Some(number(&self.bytes_at(start, 4)?, self.big_endian)),
                b"ds64" => long_length = Some(number(&self.bytes_at(start + 8, 8)?, false)),
                b"data" => {
                    length = self
                        .data_bytes(start, long_length.filter(|_| length == u64::from(u32::MAX)).unwrap_or(length))?;
                    data = Some((start, length));
                }
                [0, 0, 0, 0] if length == 0 => break,
                _ => {}
            }
            position = start + length;
            // An odd chunk is followed by a pad byte, which some writers forget.
            if length % 2 == 1 && (self.is_chunk(position + 1)? || !self.is_chunk(position)?) {
                position += 1;
            }
        }
        let missing = |name| io::Error::other(format!("the WAV file has no '{name}' chunk; it may be cut off"));
        let format = format.ok_or_else(|| missing("fmt"))?;
        let (data_start, data_bytes) = data.ok_or_else(|| missing("data"))?;
        Ok(Chunks { format, data_start, data_bytes, frames })
    }

    /// At most `count` bytes.
    pub fn bytes_at(&mut self, position: u64, count: u64) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.file.seek(SeekFrom::Start(position))?;
        self.file.by_ref().take(count).read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    /// A recorder that was cut off, or wrote to a pipe, states too much, too little or nothing.
    fn data_bytes(&mut self, start: u64, stated: u64) -> io::Result<u64> {
        let available = self.length - start;
        if stated >= available {
            return Ok(available);
        }
        let end = start + stated;
        let borne_out = (stated > 0 && available - stated < MAX_PADDING_BYTES)
            || self.is_chunk(end)?
            || self.is_chunk(end + stated % 2)?
            || matches!(&self.bytes_at(end + stated % 2, 3)?[..], b"ID3" | b"TAG");
        Ok(if borne_out { stated } else { available })
    }

    fn is_chunk(&mut self, position: u64) -> io::Result<bool> {
        let header = self.bytes_at(position, 8)?;
        let is_letter = |byte: &u8| byte.is_ascii_alphanumeric() || b" _".contains(byte);
        Ok(header.len() == 8
            && header[..4].iter().all(is_letter)
            && (matches!(&header[..4], b"data" | b"LIST")
                || position + 8 + number(&header[4..], self.big_endian) <= self.length))
    }
}

pub(super) fn number(bytes: &[u8], big_endian: bool) -> u64 {
    let append = |value, byte: &u8| value << 8 | u64::from(*byte);
    if big_endian { bytes.iter().fold(0, append) } else { bytes.iter().rev().fold(0, append) }
}
