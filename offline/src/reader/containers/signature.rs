//! The signatures by which a container is known, at the start of a file or anywhere in it.

use crate::reader::bytes::Bytes;

/// The GUID that starts a Wave64 file.
const WAVE64: &[u8] = b"riff\x2e\x91\xcf\x11\xa5\xd6\x28\xdb\x04\xc1\0\0";
/// How much of a recording's start holds its signature. Matroska's is the last to come.
const SIGNATURE_BYTES: usize = 64;

/// The ways in which formats that are made of chunks write a chunk's header.
#[derive(Clone, Copy, PartialEq)]
pub enum Dialect {
    Riff,
    /// RIFX and AIFF.
    BigEndian,
    Wave64,
    Caf,
}

/// The containers that are read.
#[derive(Clone, Copy)]
pub enum Kind {
    Wav(Dialect),
    Aiff,
    Caf,
    Flac,
    Ogg,
    Matroska,
    Mp4,
    /// MP3 or AAC frames with no container.
    Mpeg,
}

/// Whether a [`header`] may start with this byte.
pub(super) fn may_start_header(byte: u8) -> bool {
    matches!(byte, b'R' | b'B' | b'r' | b'F' | b'c' | b'f' | b'O' | 0x1a)
}

/// The container whose signature is at `position`. Each is too long to occur in sound by chance. MP3 and AAC have none
/// so long, and are found by `mpeg::starts_at`.
pub(super) fn header(bytes: &mut Bytes, position: u64) -> Option<Kind> {
    let start = bytes.at(position, SIGNATURE_BYTES);
    let names = |name: &[u8]| start.windows(name.len()).any(|window| window == name);
    match (start.first_chunk()?, start.get(4..8)?, start.get(8..12).unwrap_or_default()) {
        (b"RIFF" | b"RF64" | b"BW64", _, b"WAVE") => Some(Kind::Wav(Dialect::Riff)),
        (b"RIFX", _, b"WAVE") => Some(Kind::Wav(Dialect::BigEndian)),
        (b"riff", ..) if start.starts_with(WAVE64) => Some(Kind::Wav(Dialect::Wave64)),
        (b"FORM", _, b"AIFF" | b"AIFC") => Some(Kind::Aiff),
        (b"caff", _, b"desc") => Some(Kind::Caf),
        // The first block is STREAMINFO, of 34 bytes, and may be the last.
        (b"fLaC", [0 | 0x80, 0, 0, 34], _) => Some(Kind::Flac),
        // Only the first page of a stream has the flag 2.
        (b"OggS", [0, 2, 0, 0], _) => Some(Kind::Ogg),
        (b"\x1a\x45\xdf\xa3", ..) if names(b"webm") || names(b"matroska") => Some(Kind::Matroska),
        ([0, 0, ..], b"ftyp", _) => Some(Kind::Mp4),
        (_, b"moov" | b"mdat" | b"wide", _) if position == 0 => Some(Kind::Mp4),
        _ => None,
    }
}

/// Finds where to go on after damage: the next position that holds `first_byte` and that `recognise` accepts, with its
/// result. `None` if another recording starts first.
pub(super) fn resume<T>(
    bytes: &mut Bytes,
    position: u64,
    first_byte: u8,
    mut recognise: impl FnMut(&mut Bytes, u64) -> Option<T>,
) -> Option<(u64, T)> {
    let wanted = |byte| byte == first_byte || may_start_header(byte);
    let (position, found) = bytes.search(position, wanted, |bytes, position| match header(bytes, position) {
        Some(_) => Some(None),
        None => recognise(bytes, position).map(Some),
    })?;
    Some((position, found?))
}
