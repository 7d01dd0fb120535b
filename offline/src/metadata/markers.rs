//! Places in a recording. Each is a span of frames, so that both of its ends can follow a change of timing.

use std::ops::Range;

/// A point, whose span is empty, or a region.
#[derive(Clone, Debug, Default)]
pub(super) struct Marker {
    /// The number by which labels and loops refer to the marker in a WAV file.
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
    /// The first fields of the `smpl` chunk, from the maker to the SMPTE offset. The root note is among them.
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
