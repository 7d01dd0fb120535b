//! Keeps a file that nobody meant to replace: before an output takes its place, it is given another name.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, ErrorKind, Read, Seek};
use std::path::{Path, PathBuf};

use super::destination::Destination;
use super::stamp::Stamp;
use super::temporary::through_links;
use crate::Error;

/// The extension that a kept file gets after its whole name, so that neither `*.wav` nor a folder's render takes it up
/// again.
const KEPT_EXTENSION: &str = "kept";

/// Whether there is a file at `path` that a [`render`](crate::render()) with
/// [`spare_original`](crate::RenderOptions::spare_original) would not replace.
pub fn is_original(path: &Path) -> bool {
    has_content(path) && Stamp::of(path) != Some(Stamp::Folder)
}

/// Whether `path` is a regular file that is not empty.
pub(crate) fn has_content(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|file| file.is_file() && file.len() > 0)
}

/// The warning that the file which was at `output` is now `kept`.
pub fn kept_warning(output: &Path, kept: &Path) -> String {
    let (output, kept) = (output.display(), kept.display());
    format!("{output} is the file to write, and --overwrite was not given; what it held is kept as {kept}")
}

/// Writes `bytes` to `path`, whole or not at all. If other bytes are there and `are_precious`, their file is first kept
/// under another name, which is given.
pub(crate) fn write_sparing(path: &Path, bytes: &[u8], are_precious: bool) -> Result<Option<PathBuf>, Error> {
    let attempt = || {
        let destination = Destination::filled(path, |file| file.write_all(bytes))?;
        let is_precious = are_precious && destination.would_lose(path);
        destination.deliver_sparing(path, is_precious)
    };
    attempt().map_err(|cause| Error::write(path, cause))
}

impl Destination {
    /// Whether delivering would replace a file at `path` that holds other bytes than the output.
    pub fn would_lose(&self, path: &Path) -> bool {
        let is_same = || have_same_bytes(self.file(), &File::open(path)?);
        matches!(self, Self::File(_)) && has_content(path) && !is_same().unwrap_or(false)
    }

    /// Delivers the output. If the file at `path` `is_precious`, it is first kept under another name, which is given.
    pub fn deliver_sparing(self, path: &Path, is_precious: bool) -> io::Result<Option<PathBuf>> {
        let place = through_links(path);
        let kept = is_precious.then(|| back_up(path, &place)).transpose()?;
        self.deliver(&place).inspect_err(|_| kept.iter().for_each(|kept| restore(kept, &place)))?;
        Ok(kept)
    }
}

fn have_same_bytes(mut one: &File, other: &File) -> io::Result<bool> {
    if one.metadata()?.len() != other.metadata()?.len() {
        return Ok(false);
    }
    one.rewind()?;
    let (mut one, mut other, mut twin) = (BufReader::new(one), other, Vec::new());
    while let piece @ [_, ..] = one.fill_buf()? {
        twin.resize(piece.len(), 0);
        other.read_exact(&mut twin)?;
        if piece != twin {
            return Ok(false);
        }
        one.consume(twin.len());
    }
    Ok(true)
}

/// Gives the file at `place` the first free name of `take.wav.kept`, `take.wav.kept2` and so on.
fn back_up(path: &Path, place: &Path) -> io::Result<PathBuf> {
    let beside = if path.is_symlink() { place } else { path };
    let mut number = 1;
    loop {
        let suffix = if number == 1 { String::new() } else { number.to_string() };
        let name = beside.with_added_extension(format!("{KEPT_EXTENSION}{suffix}"));
        // A link leaves the file under its own name too, until the output is there. A memory card has no links.
        let moved = |_| File::create_new(&name).map(drop).and_then(|()| fs::rename(place, &name));
        match fs::hard_link(place, &name).or_else(moved) {
            Err(cause) if cause.kind() == ErrorKind::AlreadyExists => number += 1,
            result => return result.map(|()| name),
        }
    }
}

/// Undoes [`back_up`], after the output could not be delivered.
fn restore(kept: &Path, place: &Path) {
    // If this fails as well, the file is still whole under one name or the other.
    if place.exists() { fs::remove_file(kept) } else { fs::rename(kept, place) }.ok();
}
