//! [`Metadata`] itself, and the changes to it that depend on no format.

use std::ops::Range;

use super::broadcast::Broadcast;
use super::code_page::decode;
use super::ixml::Ixml;
use super::limits::{MOST_ITEMS, MOST_NAMED_LOSSES};
use super::markers::{Marker, Sampler};
use super::tags::{SEPARATOR, SPEAKERS, is_stale, name_of};
use crate::AudioFormat;

/// All that an output inherits from its input, apart from the sound and its [`AudioFormat`].
#[derive(Clone, Debug, Default)]
pub(crate) struct Metadata {
    /// The format of the sound that the speakers and the time reference belong to: the input's, until `conform`.
    format: Option<AudioFormat>,
    /// One bit for each channel's loudspeaker, as in an extensible WAV header.
    pub(super) speakers: Option<u32>,
    /// Names as in Vorbis comments, and values. A name may come several times.
    pub(super) tags: Vec<(String, String)>,
    pub(super) pictures: Vec<Picture>,
    pub(super) markers: Vec<Marker>,
    pub(super) sampler: Option<Sampler>,
    pub(super) broadcast: Option<Broadcast>,
    pub(super) ixml: Option<Ixml>,
    /// The input had an ID3 tag, so a WAV output gets one too: some programs look for tags only there.
    pub(super) has_id3: bool,
    /// The input's text was in a Windows code page, so a WAV output goes back to the same bytes.
    pub(super) has_legacy_text: bool,
    /// What the input has, and no output is given.
    lost: Vec<String>,
}

#[derive(Clone, Debug)]
pub(super) struct Picture {
    pub media_type: String,
    pub is_front_cover: bool,
    pub data: Vec<u8>,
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

    /// Records the input's format once it is known, and gathers any broadcast fields from among the tags.
    pub(crate) fn describe(&mut self, format: AudioFormat) {
        self.format = Some(format);
        self.broadcast = self.broadcast.take().or_else(|| Broadcast::take_from(&mut self.tags));
    }

    /// Sets the loudspeakers, unless an earlier call has.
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

    /// Decodes text that ends at a zero byte, and notes whether it was in the Western code page of Windows.
    pub(super) fn text(&mut self, bytes: &[u8]) -> String {
        let (text, is_legacy) = decode(bytes);
        self.has_legacy_text |= is_legacy;
        text
    }

    pub(crate) fn add_marker(&mut self, span: Range<u64>, label: &[u8]) {
        let marker = Marker { span, label: self.text(label), ..Marker::default() };
        self.push_marker(marker);
    }

    /// Takes over the markers of a recording that follows this one from frame `start`.
    pub(crate) fn append_markers(&mut self, later: Self, start: u64) {
        for marker in later.markers {
            let span = marker.span.start.saturating_add(start)..marker.span.end.saturating_add(start);
            self.push_marker(Marker { span, ..marker });
        }
    }

    fn push_marker(&mut self, marker: Marker) {
        if self.markers.len() == MOST_ITEMS {
            return self.lose("last markers");
        }
        let id = self.markers.last().map_or(1, |last| last.id.wrapping_add(1));
        self.markers.push(Marker { id, ..marker });
    }

    /// Adds keys and their text, as AIFF, CAF, Matroska and QuickTime files have them.
    pub(crate) fn add_text<'a>(&mut self, tags: impl IntoIterator<Item = (&'a str, &'a [u8])>) {
        self.add_tags(tags.into_iter().map(|(key, text)| (name_of(key), decode(text).0)));
    }

    /// Adds names and values. A file may say the same in two kinds of tag, so a name that an earlier call gave is
    /// passed over.
    pub(super) fn add_tags(&mut self, tags: impl IntoIterator<Item = (String, String)>) {
        let known: std::collections::HashSet<_> = self.tags.iter().map(|(name, _)| name.clone()).collect();
        for (name, value) in tags {
            if name == SPEAKERS {
                let digits = value.get(2..).unwrap_or_default();
                self.speakers = u32::from_str_radix(digits, 16).ok().or(self.speakers);
            } else if self.tags.len() == MOST_ITEMS {
                return self.lose("last tags");
            } else if !(name.is_empty() || value.is_empty() || is_stale(&name) || known.contains(&name)) {
                self.tags.push((name, value));
            }
        }
    }

    /// Each name once, with all its values.
    pub(super) fn joined_tags(&self) -> impl Iterator<Item = (&str, String)> {
        let mut joined = std::collections::BTreeMap::<_, Vec<_>>::new();
        for (name, value) in &self.tags {
            joined.entry(name.as_str()).or_default().push(value.as_str());
        }
        joined.into_iter().map(|(name, values)| (name, values.join(SEPARATOR)))
    }
}
