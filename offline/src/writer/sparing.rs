//! For a job whose output may fall on a file that nobody meant to replace: that file gets another name, and stays.

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use super::stamp::Stamp;
use super::temporary::through_links;
use super::{AudioWriter, Clipping, Destination};
use crate::Error;
use crate::error::Cause;

/// After the whole name, so that neither `*.wav` nor a folder's render takes the file up again.
const KEPT_EXTENSION: &str = "kept";

/// Whether there is a file at `path` that a [`render`](crate::render()) with
/// [`spare_original`](crate::RenderOptions::spare_original) would not replace.
pub fn is_original(path: &Path) -> bool {
    has_content(path) && Stamp::of(path) != Some(Stamp::Render)
}

pub(crate) fn has_content(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|file| file.is_file() && file.len() > 0)
}

impl AudioWriter {
    /// Finishes a file with a `stamp`. If the file in its place `is_precious`, this also tells that one's new name.
    pub(crate) fn finish_sparing(
        self,
        stamp: Stamp,
        is_precious: impl FnOnce(&Path) -> bool,
    ) -> Result<(Option<Clipping>, Option<PathBuf>), Error> {
        if matches!(self.destination, Destination::Stream(..)) {
            return Ok((self.finish()?, None));
        }
        let clipping = self.clipping();
        let attempt = || {
            self.encoder.finish(self.destination.file())?;
            stamp.put_on(self.destination.file())?;
            let place = through_links(&self.path);
            let kept = is_precious(&self.path).then(|| keep(&self.path, &place)).transpose()?;
            if let Err(cause) = self.destination.deliver(&place) {
                kept.inspect(|kept| put_back(kept, &place));
                return Err(cause.into());
            }
            Ok::<_, Cause>(kept)
        };
        Ok((clipping, attempt().map_err(|cause| Error::write(&self.path, cause))?))
    }
}

/// Gives the file at `place` the first free name of `take.wav.kept`, `take.wav.kept2` and so on.
fn keep(path: &Path, place: &Path) -> io::Result<PathBuf> {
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

fn put_back(kept: &Path, place: &Path) {
    // If this fails as well, the file is still whole under one name or the other.
    if place.exists() { fs::remove_file(kept) } else { fs::rename(kept, place) }.ok();
}
