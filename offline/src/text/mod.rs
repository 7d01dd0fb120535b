//! Text files as Praat, editors and spreadsheets save them. Every reader of text starts here.

mod cells;
mod headings;
mod line_error;
pub mod praat;
mod records;
pub mod table;

use std::fs::File;
use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::Error;
pub use line_error::LineError;

/// The largest file that is read: far above an hour's PitchTier in UTF-16, and low enough to refuse a recording named
/// by mistake.
const MOST_MEBIBYTES: u64 = 128;

/// The bytes of a file that is small enough to hold.
pub fn read_bytes(path: &Path) -> Result<Vec<u8>, Error> {
    let most = MOST_MEBIBYTES << 20;
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(most + 1).read_to_end(&mut bytes))
        .map_err(|cause| Error::read(path, cause))?;
    if bytes.len() as u64 > most {
        return Err(Error::read(path, format!("it is larger than {MOST_MEBIBYTES} MiB")));
    }
    Ok(bytes)
}

/// The text of a file in UTF-8, UTF-16 or Latin-1, with `\n` for any line ending.
pub fn read(path: &Path) -> Result<String, Error> {
    let bytes = read_bytes(path)?;
    if bytes.starts_with(b"ooBinaryFile") {
        return Err(Error::read(path, "it is a binary Praat file; use Praat's \"Save as text file\""));
    }
    // A byte-order mark overrides the guess.
    let (text, ..) = unmarked_encoding(&bytes).decode(&bytes);
    if text.contains('\0') {
        return Err(Error::read(path, "it is not a text file"));
    }
    Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
}

/// Whether a file that starts with `bytes` is text. Samples of any depth soon run into control characters.
pub fn is_text(bytes: &[u8]) -> bool {
    let encoding = Encoding::for_bom(bytes).map_or(WINDOWS_1252, |(encoding, _)| encoding);
    let (text, ..) = encoding.decode(bytes);
    let is_control = |character: char| character.is_ascii_control() && !character.is_ascii_whitespace();
    // Quiet sound in 8 bits, A-law or µ-law may have no control characters, but it has few digits or letters either.
    !text.contains(is_control) && 2 * text.chars().filter(char::is_ascii).count() >= text.chars().count()
}

/// Guesses the encoding of text that has no byte-order mark. In UTF-16, one of the first two bytes is zero.
fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    match bytes {
        [0, 1..=255, ..] => UTF_16BE,
        [1..=255, 0, ..] => UTF_16LE,
        _ if str::from_utf8(bytes).is_ok() => UTF_8,
        _ => WINDOWS_1252,
    }
}
