//! The silence that an AAC encoder puts before the sound. An M4A file's edit list tells players to skip it.

use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::ops::Range;

/// Encoders prime with a few thousand frames. A longer skip is an edit, which is not ours to make.
const MOST_PRIMING_SECONDS: f64 = 0.5;

/// The body of a box, in bytes of the file.
type Body = Range<u64>;

/// Where the edit list of the first sound track starts. `None` for any file that has none.
pub(super) fn priming_seconds(file: &File) -> Option<f64> {
    bytes_at(file, 4).filter(|name| name == b"ftyp")?;
    let movie = descend(file, 0..file.metadata().ok()?.len(), &[b"moov"])?;
    let is_sound = |track: &Body| {
        let handler = descend(file, track.clone(), &[b"mdia", b"hdlr"]);
        handler.and_then(|handler| bytes_at(file, handler.start + 8)) == Some(*b"soun")
    };
    let track = children(file, movie, b"trak").find(is_sound)?;
    let header = descend(file, track.clone(), &[b"mdia", b"mdhd"])?.start;
    let edits = descend(file, track, &[b"edts", b"elst"])?.start;

    // Version 1 of either box has times of 64 bits.
    let is_wide = |body: u64| bytes_at(file, body) == Some([1]);
    let units_per_second = u32::from_be_bytes(bytes_at(file, header + if is_wide(header) { 20 } else { 12 })?);
    let start = i32::from_be_bytes(bytes_at(file, edits + if is_wide(edits) { 20 } else { 12 })?);
    Some(f64::from(start) / f64::from(units_per_second)).filter(|seconds| (0.0..MOST_PRIMING_SECONDS).contains(seconds))
}

fn descend(file: &File, body: Body, names: &[&[u8; 4]]) -> Option<Body> {
    names.iter().try_fold(body, |body, name| children(file, body, name).next())
}

/// The boxes of this name that lie directly within `rest`.
fn children(file: &File, mut rest: Body, name: &[u8; 4]) -> impl Iterator<Item = Body> {
    let boxes = std::iter::from_fn(move || {
        let (header_bytes, bytes) = match u32::from_be_bytes(bytes_at(file, rest.start)?) {
            0 => (8, rest.end - rest.start),
            1 => (16, u64::from_be_bytes(bytes_at(file, rest.start + 8)?)),
            bytes => (8, bytes.into()),
        };
        let start = rest.start;
        rest.start += (header_bytes..=rest.end - start).contains(&bytes).then_some(bytes)?;
        Some((bytes_at(file, start + 4)?, start + header_bytes..rest.start))
    });
    boxes.filter(move |(found, _)| found == name).map(|(_, body)| body)
}

fn bytes_at<const COUNT: usize>(mut file: &File, position: u64) -> Option<[u8; COUNT]> {
    let mut bytes = [0; COUNT];
    file.seek(SeekFrom::Start(position)).and_then(|_| file.read_exact(&mut bytes)).ok().map(|()| bytes)
}
