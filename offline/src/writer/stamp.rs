//! A stamp: a few bytes by which a job knows its own earlier output from a recording that may be the only copy.
//!
//! The stamp lies where other programs do not look: in a last `JUNK` chunk of a WAV file, or an application block of a
//! FLAC file. It holds a checksum of the sound, so a file that has been edited since is no longer the job's own.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom, Write};
use std::path::Path;

use flac_codec::metadata::{Application, BlockList, update_file};

use super::head::TOO_LONG;
use crate::error::Cause;

const NAME: [u8; 4] = *b"Epig";
/// A chunk's name and length, then the stamp's name.
const WAV_PREFIX: [u8; 12] = *b"JUNK\x10\0\0\0Epig";
/// The size of a stamp's body: the job, the sound's checksum, and what it says of the first input, in four bytes each.
const BODY_BYTES: usize = 12;
/// A WAV file's name and length, which come before what the length counts.
const RIFF_HEADER_BYTES: u64 = 8;

/// The job that wrote a file.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Stamp {
    /// A folder's render.
    Folder,
    /// A render or a transplant to a name that the user gave. It holds nothing of the input's name, so that the same
    /// sound gives the same bytes, from a file or a pipe.
    Named {
        /// Whether the first input had a stamp itself.
        is_of_result: bool,
    },
    /// A join, with a checksum of the first input's name.
    Join(u32),
}

impl Stamp {
    /// The stamp of the file at `path`. `None` for a file without one, or one that has changed.
    pub fn of(path: &Path) -> Option<Self> {
        let mut file = &File::open(path).ok()?;
        let (body, checksum) = if is_flac(file).ok()? {
            let (blocks, checksum) = flac_parts(file).ok()?;
            let block = blocks.get_all::<Application>().find(|block| block.id.to_be_bytes() == NAME)?;
            (block.data.clone(), checksum)
        } else {
            let mut chunk = [0; WAV_PREFIX.len() + BODY_BYTES];
            let end = file.seek(SeekFrom::End(-(chunk.len() as i64))).ok()?;
            file.read_exact(&mut chunk).ok()?;
            (chunk.strip_prefix(&WAV_PREFIX)?.to_vec(), wav_checksum(file, end).ok()?)
        };
        let first = u32::from_le_bytes(*body.last_chunk()?);
        let stamps = [Self::Folder, Self::Named { is_of_result: first != 0 }, Self::Join(first)];
        stamps.into_iter().find(|stamp| stamp.body(checksum) == body)
    }

    /// Adds the stamp to a complete WAV or FLAC file.
    pub(super) fn put_on(self, mut file: &File) -> Result<(), Cause> {
        if is_flac(file)? {
            let block = Application { id: u32::from_be_bytes(NAME), data: self.body(flac_parts(file)?.1) };
            file.rewind()?;
            let rewritten = move || file.rewind().map(|()| file);
            update_file(file, rewritten, |blocks| {
                blocks.insert(block);
                Ok::<_, flac_codec::Error>(())
            })?;
            return Ok(());
        }
        // A chunk starts at an even byte.
        let end = file.metadata()?.len().next_multiple_of(2);
        file.set_len(end)?;
        let chunk = [&WAV_PREFIX[..], &self.body(wav_checksum(file, end)?)].concat();
        let length = u32::try_from(end + chunk.len() as u64 - RIFF_HEADER_BYTES).map_err(|_| TOO_LONG)?;
        file.write_all(&chunk)?;
        file.seek(SeekFrom::Start(RIFF_HEADER_BYTES - size_of_val(&length) as u64))?;
        Ok(file.write_all(&length.to_le_bytes())?)
    }

    fn body(self, checksum: u32) -> Vec<u8> {
        let (job, first) = match self {
            Self::Folder => (*b"rndr", 0),
            Self::Named { is_of_result } => (*b"name", is_of_result.into()),
            Self::Join(first) => (*b"join", first),
        };
        [job, checksum.to_le_bytes(), first.to_le_bytes()].concat()
    }
}

/// Whether `file` is FLAC. Leaves the file at its start.
fn is_flac(mut file: &File) -> io::Result<bool> {
    let mut name = [0; 4];
    file.rewind()?;
    file.read_exact(&mut name)?;
    file.rewind()?;
    Ok(&name == b"fLaC")
}

/// A FLAC file's metadata blocks, and the checksum of all that follows them.
fn flac_parts(file: &File) -> Result<(BlockList, u32), Cause> {
    let mut file = BufReader::new(file);
    Ok((BlockList::read(&mut file)?, checksum(file)?))
}

/// The checksum of a WAV file's chunks before byte `end`. Leaves the file at that byte.
fn wav_checksum(mut file: &File, end: u64) -> io::Result<u32> {
    file.seek(SeekFrom::Start(RIFF_HEADER_BYTES))?;
    checksum(BufReader::new(file.take(end.saturating_sub(RIFF_HEADER_BYTES))))
}

fn checksum(mut bytes: impl BufRead) -> io::Result<u32> {
    let mut hasher = crc32fast::Hasher::new();
    while let piece @ [_, ..] = bytes.fill_buf()? {
        hasher.update(piece);
        let length = piece.len();
        bytes.consume(length);
    }
    Ok(hasher.finalize())
}
