//! MP4, M4A and QuickTime files. Symphonia finds the packets and the tags.
//!
//! What Symphonia passes over or mistakes is read here: the default track, the edit list, PCM, and QuickTime's ALAC.

mod boxes;
mod edits;
mod samples;

use symphonia::core::audio::Channels;
use symphonia::core::codecs::audio::well_known::CODEC_ID_MP3;
use symphonia::core::formats::FormatReader;
use symphonia::default::formats::IsoMp4Reader;

use super::library::{self, Window};
use super::{mpeg, pcm_blocks, signature};
use crate::error::Cause;
use crate::metadata::Metadata;
use crate::reader::bytes::{Bytes, field_be};
use crate::reader::codecs::decoder::Decoder;
use crate::reader::codecs::opus;
use crate::reader::stream::{Edit, End, Stream};
use boxes::{Atom, ENTRIES_START};
use edits::Clocks;

/// The size of a box's length, which its name follows. Symphonia expects the first box's length to have been read.
const LENGTH_BYTES: u64 = 4;
/// The flag in a track's header that makes it a default track.
const IS_ENABLED: u64 = 1;
/// The first letter of a QuickTime tag's name.
const COPYRIGHT_SIGN: u8 = 0xa9;
/// Where a `hdlr` box names the kind of its track.
const HANDLER_TYPE_START: u64 = 8;
const CHAPTER_TICKS_A_SECOND: f64 = 1e7;
const DAMAGED: &str = "its MP4 header is damaged";

pub(super) fn open(mut bytes: Bytes, start: u64) -> Result<Stream, Cause> {
    let (movie, stated_end) = top_level(&mut bytes, start);
    let end = End { byte: stated_end.min(bytes.length()), is_cut_off: stated_end > bytes.length() };
    let movie = movie.ok_or("its index (the 'moov' box) is missing or cut off, so its sound cannot be found")?;
    let is_fragmented = movie.descend(&mut bytes, &[b"mvex"]).is_some();
    let tracks: Vec<_> = movie.children(&mut bytes, 0).into_iter().filter(|atom| atom.name == *b"trak").collect();
    let sounds: Vec<_> = tracks.iter().filter(|track| is_sound(&mut bytes, track)).collect();
    let default = sounds.iter().position(|track| is_enabled(&mut bytes, track));
    let track = *sounds.get(default.unwrap_or(0)).ok_or("it holds no audio")?;
    let mut header = |parent: &Atom, path| parent.descend(&mut bytes, path)?.after_dates(&mut bytes);
    let track_id = header(track, &[b"tkhd"]).ok_or(DAMAGED)?;
    let movie_rate = header(&movie, &[b"mvhd"]).filter(|&rate| rate > 0).ok_or(DAMAGED)? as f64;
    let media_rate = header(track, &[b"mdia", b"mdhd"]).filter(|&rate| rate > 0).ok_or(DAMAGED)? as f64;
    let (table, entry) = description(&mut bytes, track).ok_or(DAMAGED)?;
    let mut metadata = Metadata::default();
    let layout = samples::layout(&mut bytes, &entry, media_rate, &mut metadata)?;

    // Symphonia refuses a whole file for one track that it cannot read, so the others are hidden from it.
    let mut window = Window::new(bytes.clone(), start..stated_end);
    for other in tracks.iter().filter(|other| other.start != track.start || layout.is_some()) {
        let hidden =
            if is_fragmented { description(&mut bytes, other).map(|(_, entry)| entry) } else { Some(other.clone()) };
        hidden.inspect(|atom| window.patch(atom.start + LENGTH_BYTES, b"free"));
    }
    let mut container = IsoMp4Reader::try_new(window.into_stream(LENGTH_BYTES), Default::default());
    let gapless = container.as_mut().ok().and_then(|container| {
        let log = container.metadata();
        let tag = log.current()?.media.tags.iter().find(|tag| tag.raw.key.ends_with("iTunSMPB"))?;
        edits::from_gapless_tag(&tag.raw.value.to_string())
    });
    if let Ok(container) = &mut container {
        library::read_tags(container, track_id, &mut metadata);
    }

    let mut stream = match layout {
        Some(layout) if !is_fragmented => {
            let runs = samples::runs(bytes.clone(), &table, start, &layout).ok_or(DAMAGED)?;
            pcm_blocks::stream(layout, bytes.clone(), runs, End { is_cut_off: false, ..end }, metadata)?
        }
        _ => {
            let container = container.map_err(library::unreadable("MP4"))?;
            let track = container.tracks().iter().find(|each| u64::from(each.id) == track_id).ok_or(DAMAGED)?.clone();
            let mut codec = match (layout, samples::wrapped_alac(&mut bytes, &entry)) {
                (Some(layout), _) => layout.codec()?,
                (None, Some(alac)) => alac,
                (None, None) => library::codec(&track, &entry.name)?,
            };
            if codec.codec == CODEC_ID_MP3 {
                codec.channels = mp3_channels(&mut bytes, &table, start);
            }
            let bits = layout.and_then(|layout| layout.bits());
            Stream { bits, ..library::stream(container, &track, codec, end, metadata) }
        }
    };
    let sample_rate = true_rate(&stream)?;
    let media_ticks = (!is_fragmented).then(|| media_ticks(&mut bytes, &table)).flatten();
    let media_frames = media_ticks.map(|ticks| (ticks * sample_rate / media_rate).round() as u64);
    let clocks = Clocks { movie_rate, media_rate, sample_rate, media_frames };
    match track.descend(&mut bytes, &[b"edts", b"elst"]).map(|list| edits::read(&mut bytes, &list, &clocks)) {
        Some(Some(edits)) if !edits.is_empty() => stream.edits = edits,
        Some(None) => stream.remarks.push("has an edit list that cannot be followed; all its sound is read".to_owned()),
        _ => stream.edits = vec![gapless.unwrap_or_else(|| Edit::of(opus::pre_skip(&stream.codec)..u64::MAX))],
    }
    read_user_data(&mut bytes, &movie, sample_rate, &mut stream.metadata);
    stream.remark_on_track(default.unwrap_or(0), sounds.len(), default.is_some());
    Ok(stream)
}

/// Walks the outermost boxes. Gives the `moov` box if it is whole, and the byte at which the last box says that it
/// ends.
fn top_level(bytes: &mut Bytes, start: u64) -> (Option<Atom>, u64) {
    let (mut movie, mut position, length) = (None, start, bytes.length());
    while let Some(atom) = Atom::at(bytes, position, length)
        && atom.name.iter().all(|letter| letter.is_ascii_lowercase() || letter.is_ascii_digit())
        && (position == start || signature::header(bytes, position).is_none())
    {
        position = atom.body.end;
        if atom.name == *b"moov" && position <= length {
            movie.get_or_insert(atom);
        }
    }
    (movie, position)
}

fn is_sound(bytes: &mut Bytes, track: &Atom) -> bool {
    track
        .descend(bytes, &[b"mdia", b"hdlr"])
        .is_some_and(|handler| bytes.has(handler.body.start + HANDLER_TYPE_START, b"soun"))
}

fn is_enabled(bytes: &mut Bytes, track: &Atom) -> bool {
    let flags = track.descend(bytes, &[b"tkhd"]).and_then(|header| header.number(bytes, 1, 3));
    flags.is_some_and(|flags| flags & IS_ENABLED != 0)
}

/// A track's sample table, and the first description in it.
fn description(bytes: &mut Bytes, track: &Atom) -> Option<(Atom, Atom)> {
    let table = track.descend(bytes, &[b"mdia", b"minf", b"stbl"])?;
    let entry = table.descend(bytes, &[b"stsd"])?.children(bytes, ENTRIES_START).into_iter().next()?;
    Some((table, entry))
}

/// The channels of an MP3 track, from its first frame: the description always states two.
fn mp3_channels(bytes: &mut Bytes, table: &Atom, start: u64) -> Option<Channels> {
    let first_chunk = |(name, width)| table.descend(bytes, &[name])?.number(bytes, ENTRIES_START, width);
    let position = [(b"stco", 4), (b"co64", 8)].into_iter().find_map(first_chunk)?;
    mpeg::channels_at(bytes, start.checked_add(position)?)
}

/// The sample rate that the codec itself states, since the description's field ends at 65,535 Hz.
fn true_rate(stream: &Stream) -> Result<f64, Cause> {
    Ok(Decoder::new(stream.codec.clone(), None)?.format.sample_rate.into())
}

/// The sum of the packets' lengths, which come as runs: a count and a length.
fn media_ticks(bytes: &mut Bytes, table: &Atom) -> Option<f64> {
    let times = table.descend(bytes, &[b"stts"])?;
    let run = |run: &[u8]| Some(field_be(run, 0..4)? as f64 * field_be(run, 4..8)? as f64);
    bytes.within(&times.body).get(ENTRIES_START as usize..)?.chunks_exact(8).map(run).sum()
}

/// Adds QuickTime's tags, and the list of chapters.
fn read_user_data(bytes: &mut Bytes, movie: &Atom, sample_rate: f64, metadata: &mut Metadata) {
    for atom in movie.descend(bytes, &[b"udta"]).map(|data| data.children(bytes, 0)).unwrap_or_default() {
        let body = bytes.within(&atom.body);
        if atom.name[0] == COPYRIGHT_SIGN {
            // A length and a language come first.
            let text = field_be(body, 0..2).and_then(|length| body.get(4..4 + length as usize));
            let name = String::from_iter(atom.name.map(char::from));
            metadata.add_text(text.map(|text| (name.as_str(), text)));
        } else if atom.name == *b"chpl" {
            // The chapters follow a header whose size depends on the version. Each has a time of eight bytes, a byte
            // for the length of its title, and the title.
            let mut list = body.get(if body.first() == Some(&0) { 5 } else { 9 }..).unwrap_or_default();
            while let (Some(ticks), Some(&length)) = (field_be(list, 0..8), list.get(8))
                && let Some(chapter) = list.split_off(..9 + usize::from(length))
            {
                let frame = (ticks as f64 / CHAPTER_TICKS_A_SECOND * sample_rate).round() as u64;
                metadata.add_marker(frame..frame, &chapter[9..]);
            }
        }
    }
}
