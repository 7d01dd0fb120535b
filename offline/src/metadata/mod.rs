//! What a file says beside its sound, in a form that belongs to no format.
//!
//! Readers fill a [`Metadata`], and leave out what measures the old sound. Writers turn it into WAV chunks or FLAC
//! blocks, and name what they have no place for.

mod broadcast;
mod flac_blocks;
mod id3_tag;
mod import;
mod ixml;
mod markers;
mod riff_input;
mod riff_output;
mod tags;

use broadcast::Broadcast;
use ixml::Ixml;
use markers::{Marker, Sampler};

use crate::AudioFormat;

/// More than any editor makes; a damaged count must not fill the memory.
const MOST_ITEMS: usize = 100_000;
/// A warning names this many things that are lost.
const MOST_NAMED_LOSSES: usize = 12;

/// All that an output inherits from its input, apart from the sound and its [`AudioFormat`].
#[derive(Clone, Debug, Default)]
pub(crate) struct Metadata {
    /// The input's, which the speakers and the time reference belong to.
    format: Option<AudioFormat>,
    /// One bit for each channel's loudspeaker, as in an extensible WAV header.
    speakers: Option<u32>,
    /// Names as in Vorbis comments, and values. A name may come several times.
    tags: Vec<(String, String)>,
    pictures: Vec<Picture>,
    markers: Vec<Marker>,
    sampler: Option<Sampler>,
    broadcast: Option<Broadcast>,
    ixml: Option<Ixml>,
    /// Some programs look for tags only there.
    has_id3: bool,
    /// WAV text in a Windows code page goes back to the same bytes.
    has_legacy_text: bool,
    /// What the input has, and no output is given.
    lost: Vec<String>,
}

#[derive(Clone, Debug)]
struct Picture {
    media_type: String,
    is_front_cover: bool,
    data: Vec<u8>,
}

impl Metadata {
    /// Every frame at which a marker stands, or a region or loop starts or ends: ascending, and each once.
    pub(crate) fn marker_frames(&self) -> Vec<u64> {
        let mut frames = Vec::new();
        self.clone().for_each_frame(|frame| frames.push(*frame));
        frames.sort_unstable();
        frames.dedup();
        frames
    }

    /// Moves each of the [`marker_frames`](Self::marker_frames) to its frame of the output.
    pub(crate) fn move_markers(&mut self, to: impl Fn(u64) -> u64) {
        self.for_each_frame(|frame| *frame = to(*frame));
    }

    fn for_each_frame(&mut self, visit: impl FnMut(&mut u64)) {
        let markers = self.markers.iter_mut().map(|marker| &mut marker.span);
        let loops = self.sampler.iter_mut().flat_map(|sampler| &mut sampler.loops).map(|each| &mut each.span);
        let spans = markers.chain(loops).chain(self.ixml.iter_mut().flat_map(Ixml::sync_points));
        spans.flat_map(|span| [&mut span.start, &mut span.end]).for_each(visit);
    }

    /// Completes it, once the input's format is known.
    pub(crate) fn describe(&mut self, format: AudioFormat) {
        self.format = Some(format);
        self.broadcast = self.broadcast.take().or_else(|| Broadcast::take_from(&mut self.tags));
    }

    pub(crate) fn set_speakers(&mut self, speakers: u32) {
        self.speakers.get_or_insert(speakers);
    }

    /// Records something of the input that is not carried over, as words that follow "the input's".
    pub(crate) fn lose(&mut self, what: impl Into<String>) {
        let what = what.into();
        if self.lost.len() < MOST_NAMED_LOSSES && !self.lost.contains(&what) {
            self.lost.push(what);
        }
    }

    /// Drops or converts what would be false of an output in `format`.
    pub(crate) fn conform(&mut self, format: AudioFormat) {
        let Some(input) = self.format.replace(format) else { return };
        if input.channels != format.channels && self.speakers.take().is_some() && input.channels > 2 {
            self.lose("speaker layout");
        }
        if (input.channels, input.sample_rate) != (format.channels, format.sample_rate) && self.ixml.take().is_some() {
            self.lose("iXML");
        }
        if let Some(broadcast) = &mut self.broadcast {
            broadcast.change_rate(input.sample_rate, format.sample_rate);
        }
    }

    pub(crate) fn speakers(&self) -> Option<u32> {
        self.speakers
    }

    /// What an output has been found to lack, as words that follow "the input's".
    pub(crate) fn losses(&self) -> &[String] {
        &self.lost
    }

    /// Text that ends at a zero byte, in UTF-8 or else in the Western code page of Windows.
    fn text(&mut self, bytes: &[u8]) -> String {
        let (text, is_legacy) = decode(bytes);
        self.has_legacy_text |= is_legacy;
        text
    }
}

fn decode(bytes: &[u8]) -> (String, bool) {
    let bytes = bytes.split(|&byte| byte == 0).next().unwrap_or_default();
    match str::from_utf8(bytes) {
        Ok(text) => (text.to_owned(), false),
        Err(_) => (encoding_rs::WINDOWS_1252.decode_without_bom_handling(bytes).0.into_owned(), true),
    }
}
