//! Puts metadata into a file whose sound is complete.
//!
//! The metadata is known only then, and belongs before the sound, where a program that reads from a pipe finds it. So
//! the sound is moved back to make room, a piece at a time.

use std::fs::File;
use std::io::{self, BufReader, Read, Seek, SeekFrom, Write};

use flac_codec::metadata::{Block, read_blocks, write_blocks};
use hound::WavSpec;

use crate::error::Cause;

pub(super) const TOO_LONG: &str = "a WAV file holds at most 4 GiB; write a .flac file instead";
/// How much sound is moved at once.
const PIECE_BYTES: u64 = 1 << 20;
/// A chunk's name and length.
const CHUNK_HEADER_BYTES: usize = 8;
/// Where the body of the encoder's `fmt` chunk starts.
const FORMAT_START: usize = 20;
const PLAIN_FORMAT_BYTES: usize = 16;
const EXTENSIBLE_FORMAT_BYTES: usize = 40;
const SPEAKERS_FIELD: std::ops::Range<usize> = 20..24;
/// The format tag of a `fmt` chunk that names its speakers.
const EXTENSIBLE: u16 = 0xfffe;
/// The subformat of integer samples, which follows the speakers.
const PCM_GUID: &[u8] = b"\x01\0\0\0\0\0\x10\0\x80\0\0\xaa\0\x38\x9b\x71";

/// What a WAV file of one or two channels is played on, unless it says otherwise.
pub(super) fn usual_speakers(channels: usize) -> Option<u32> {
    const FRONT_CENTRE: u32 = 4;
    const FRONT_PAIR: u32 = 3;
    [FRONT_CENTRE, FRONT_PAIR].get(channels.checked_sub(1)?).copied()
}

/// Rewrites a WAV file's header so that it names the `speakers`, and has `chunks` before the sound.
pub(super) fn complete_wav(mut file: &File, spec: WavSpec, speakers: Option<u32>, chunks: &[u8]) -> Result<(), Cause> {
    let mut old = Vec::new();
    file.rewind()?;
    file.take((FORMAT_START + EXTENSIBLE_FORMAT_BYTES + CHUNK_HEADER_BYTES) as u64).read_to_end(&mut old)?;
    let rest = old.get(FORMAT_START..).unwrap_or_default();
    let is_extensible = rest.starts_with(&EXTENSIBLE.to_le_bytes());
    let format_bytes = if is_extensible { EXTENSIBLE_FORMAT_BYTES } else { PLAIN_FORMAT_BYTES };
    let rest = rest.get(..format_bytes + CHUNK_HEADER_BYTES).ok_or("its header could not be completed")?;
    let (mut format, sound_header) = (rest[..format_bytes].to_vec(), &rest[format_bytes..]);
    match speakers {
        Some(speakers) if is_extensible => format[SPEAKERS_FIELD].copy_from_slice(&speakers.to_le_bytes()),
        Some(speakers) if Some(speakers) != usual_speakers(spec.channels.into()) => {
            let extension = [&spec.bits_per_sample.to_le_bytes()[..], &speakers.to_le_bytes(), PCM_GUID].concat();
            format[..size_of_val(&EXTENSIBLE)].copy_from_slice(&EXTENSIBLE.to_le_bytes());
            format.extend((extension.len() as u16).to_le_bytes().into_iter().chain(extension));
        }
        _ => {}
    }
    let body = [b"WAVEfmt ", &(format.len() as u32).to_le_bytes()[..], &format, chunks, sound_header].concat();
    let old_bytes = (FORMAT_START + rest.len()) as u64;
    let length = u32::try_from(body.len() as u64 + file.metadata()?.len() - old_bytes).map_err(|_| TOO_LONG)?;
    Ok(replace_head(file, old_bytes, &[b"RIFF", &length.to_le_bytes()[..], &body].concat())?)
}

/// Adds `blocks` to a FLAC file, in place of any of the same kinds that the encoder wrote.
pub(super) fn complete_flac(mut file: &File, blocks: Vec<Block>) -> Result<(), Cause> {
    if blocks.is_empty() {
        return Ok(());
    }
    file.rewind()?;
    let mut reader = BufReader::new(file);
    let mut all = read_blocks(&mut reader).collect::<Result<Vec<_>, _>>()?;
    let old_bytes = reader.stream_position()?;
    all.retain(|old| blocks.iter().all(|new| new.block_type() != old.block_type()));
    all.splice(1..1, blocks);
    let mut head = Vec::new();
    write_blocks(&mut head, all)?;
    Ok(replace_head(file, old_bytes, &head)?)
}

/// Replaces the first `old_bytes` of `file` with `head`, which is at least as long.
fn replace_head(mut file: &File, old_bytes: u64, head: &[u8]) -> io::Result<()> {
    let growth = (head.len() as u64).checked_sub(old_bytes).ok_or(io::ErrorKind::InvalidInput)?;
    let (mut end, mut piece) = (file.metadata()?.len(), Vec::new());
    while growth > 0 && end > old_bytes {
        let start = end.saturating_sub(PIECE_BYTES).max(old_bytes);
        piece.resize((end - start) as usize, 0);
        file.seek(SeekFrom::Start(start))?;
        file.read_exact(&mut piece)?;
        file.seek(SeekFrom::Start(start + growth))?;
        file.write_all(&piece)?;
        end = start;
    }
    file.rewind()?;
    file.write_all(head)
}
