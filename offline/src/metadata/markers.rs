//! Places in a recording. Each is a span of frames, so that both of its ends can follow a change of timing.

use std::ops::Range;

use super::{MOST_ITEMS, Metadata};

/// A point, whose span is empty, or a region.
#[derive(Clone, Debug, Default)]
pub(super) struct Marker {
    /// What labels and loops know it by in a WAV file.
    pub id: u32,
    pub span: Range<u64>,
    pub label: String,
    pub note: String,
    /// A region's purpose, language and text, as a WAV file has them after its length.
    pub region_details: Vec<u8>,
}

/// A WAV file's instructions to a sampler.
#[derive(Clone, Debug)]
pub(super) struct Sampler {
    /// From the maker to the SMPTE offset, with the root note.
    pub header: [u32; 7],
    pub loops: Vec<Loop>,
}

#[derive(Clone, Debug)]
pub(super) struct Loop {
    pub marker_id: u32,
    pub direction: u32,
    pub span: Range<u64>,
    pub repeats: u32,
}

impl Metadata {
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
}
