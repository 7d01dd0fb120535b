//! A track's edit list, which says what of its sound is heard. It hides an encoder's lead-in, and what a cut removed.

use super::boxes::{Atom, ENTRIES_START, VERSION_BYTES};
use crate::reader::bytes::Bytes;
use crate::reader::stream::Edit;

/// A bound on the edits of a damaged list.
const MOST_EDITS: u64 = 100_000;
/// A speed of 1, with 16 bits of fraction.
const NORMAL_SPEED: u64 = 1 << 16;

/// What turns an edit list's times into decoded frames.
pub(super) struct Clocks {
    /// The ticks a second in which edits state their lengths.
    pub movie_rate: f64,
    /// The ticks a second in which edits state their starts.
    pub media_rate: f64,
    pub sample_rate: f64,
    /// The length of all the packets. A file in fragments does not state it.
    pub media_frames: Option<u64>,
}

/// The edits of an `elst` box. `None` for a list that goes back or changes speed, and so cannot be followed in one
/// pass.
pub(super) fn read(bytes: &mut Bytes, list: &Atom, clocks: &Clocks) -> Option<Vec<Edit>> {
    let (count, width) =
        (list.number(bytes, VERSION_BYTES, 4).filter(|&count| count <= MOST_EDITS)?, list.time_bytes(bytes));
    let frames = |ticks: u64, rate: f64| (ticks as f64 * clocks.sample_rate / rate).round() as u64;
    let tick_frames = frames(1, clocks.movie_rate) + 1;
    let mut edits: Vec<Edit> = Vec::new();
    for index in 0..count {
        // An entry is a length and a start, of `width` bytes each, and a speed.
        let entry = ENTRIES_START + index * (2 * width + 4);
        let length = frames(list.number(bytes, entry, width as usize)?, clocks.movie_rate);
        let start = list.number(bytes, entry + width, width as usize)?;
        let reached = edits.last().map_or(0, |edit| edit.frames.end);
        // A negative start stands for a pause.
        if start >> (8 * width - 1) == 1 {
            edits.push(Edit { pause: length, frames: reached..reached });
            continue;
        }
        let start = frames(start, clocks.media_rate);
        if start.saturating_add(tick_frames) < reached || list.number(bytes, entry + 2 * width, 4)? != NORMAL_SPEED {
            return None;
        }
        let end = match (start.saturating_add(length), clocks.media_frames) {
            // The movie's clock is too coarse to name the last frame.
            (end, Some(all)) if end.abs_diff(all) < tick_frames => all,
            (_, all) if index + 1 == count && (length == 0 || all.is_none()) => u64::MAX,
            (end, _) => end,
        };
        edits.push(Edit::of(start..end));
    }
    Some(edits)
}

/// The edit in the text of an `iTunSMPB` tag, which Apple's encoders write in place of an edit list. Its second
/// hexadecimal number is the lead-in, and its fourth the length.
pub(super) fn from_gapless_tag(text: &str) -> Option<Edit> {
    let number = |index| u64::from_str_radix(text.split_whitespace().nth(index)?, 16).ok();
    let (start, frames) = (number(1)?, number(3).filter(|&frames| frames > 0)?);
    Some(Edit::of(start..start.checked_add(frames)?))
}
