//! Any bytes of a file, through a small cache.
//!
//! Looking past the end, or at a failing disk, gives fewer bytes, so a parser has no errors to pass on. A failure is
//! remembered, and the reader asks for it after each step.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, OnceLock};

/// The least that is read beyond what is asked for. More saves system calls, and reads more bytes in vain.
const READ_AHEAD_BYTES: usize = 1 << 15;
/// The most that is read at once. No real packet, tag or picture is longer.
pub(super) const MAX_PIECE_BYTES: u64 = 1 << 25;

/// A view of a file. Clones share the file, and each has its own cache.
pub(super) struct Bytes {
    shared: Arc<Shared>,
    cache: Vec<u8>,
    cache_start: u64,
}

struct Shared {
    file: File,
    length: u64,
    read_position: AtomicU64,
    failure: OnceLock<String>,
}

impl Clone for Bytes {
    fn clone(&self) -> Self {
        Self { shared: self.shared.clone(), cache: Vec::new(), cache_start: 0 }
    }
}

impl Bytes {
    pub fn new(file: File) -> io::Result<Self> {
        let shared = Shared { length: file.metadata()?.len(), file, read_position: 0.into(), failure: OnceLock::new() };
        Ok(Self { shared: Arc::new(shared), cache: Vec::new(), cache_start: 0 })
    }

    pub fn length(&self) -> u64 {
        self.shared.length
    }

    /// Where the last look at the file ended, through any clone.
    pub fn read_position(&self) -> u64 {
        self.shared.read_position.load(Ordering::Relaxed)
    }

    /// The first error that the disk gave, through any clone.
    pub fn failure(&self) -> Option<&str> {
        self.shared.failure.get().map(String::as_str)
    }

    /// The `count` bytes from `position` on, or fewer at the end of the file.
    pub fn at(&mut self, position: u64, count: usize) -> &[u8] {
        let rest = self.length().saturating_sub(position);
        let count = rest.min(MAX_PIECE_BYTES).min(count as u64) as usize;
        if count == 0 {
            return &[];
        }
        let end = position + count as u64;
        self.shared.read_position.store(end, Ordering::Relaxed);
        if position < self.cache_start || end > self.cache_start + self.cache.len() as u64 {
            self.cache.resize(rest.min((count + count.max(READ_AHEAD_BYTES)) as u64) as usize, 0);
            self.cache_start = position;
            let mut file = &self.shared.file;
            if let Err(cause) = file.seek(SeekFrom::Start(position)).and_then(|_| file.read_exact(&mut self.cache)) {
                self.shared.failure.get_or_init(|| cause.to_string());
                self.cache.clear();
                return &[];
            }
        }
        &self.cache[(position - self.cache_start) as usize..][..count]
    }

    /// The bytes in `range`, up to [`MAX_PIECE_BYTES`] of them.
    pub fn within(&mut self, range: &Range<u64>) -> &[u8] {
        self.at(range.start, range.end.saturating_sub(range.start).min(MAX_PIECE_BYTES) as usize)
    }

    pub fn array<const COUNT: usize>(&mut self, position: u64) -> Option<[u8; COUNT]> {
        self.at(position, COUNT).try_into().ok()
    }

    /// Whether the bytes at `position` are the `expected` ones.
    pub fn has(&mut self, position: u64, expected: &[u8]) -> bool {
        self.at(position, expected.len()) == expected
    }

    /// A big-endian number of `count` bytes.
    pub fn number(&mut self, position: u64, count: usize) -> Option<u64> {
        field_be(self.at(position, count), 0..count)
    }

    /// The position of the first `wanted` byte from `position` on.
    pub fn find(&mut self, mut position: u64, wanted: impl Fn(u8) -> bool) -> Option<u64> {
        loop {
            let cached = (self.cache_start + self.cache.len() as u64).saturating_sub(position);
            let window = self.at(position, cached.clamp(1, READ_AHEAD_BYTES as u64) as usize);
            match window.iter().position(|&byte| wanted(byte)) {
                Some(offset) => return Some(position + offset as u64),
                None if window.is_empty() => return None,
                None => position += window.len() as u64,
            }
        }
    }

    /// The first position that `recognise` accepts, with its result. Only positions whose byte is `wanted` are tried,
    /// which keeps the search fast.
    pub fn search<T>(
        &mut self,
        mut position: u64,
        wanted: impl Fn(u8) -> bool,
        mut recognise: impl FnMut(&mut Self, u64) -> Option<T>,
    ) -> Option<(u64, T)> {
        loop {
            position = self.find(position, &wanted)?;
            if let Some(found) = recognise(self, position) {
                return Some((position, found));
            }
            position += 1;
        }
    }
}

/// The unsigned number in a `range` of at most eight of the `bytes`. `None` if the range reaches past their end.
pub(super) fn field(bytes: &[u8], range: Range<usize>, big_endian: bool) -> Option<u64> {
    let (bytes, append) = (bytes.get(range)?.iter(), |value, byte: &u8| value << 8 | u64::from(*byte));
    Some(if big_endian { bytes.fold(0, append) } else { bytes.rev().fold(0, append) })
}

/// A big-endian [`field`].
pub(super) fn field_be(bytes: &[u8], range: Range<usize>) -> Option<u64> {
    field(bytes, range, true)
}

/// A little-endian [`field`].
pub(super) fn field_le(bytes: &[u8], range: Range<usize>) -> Option<u64> {
    field(bytes, range, false)
}
