//! What every container gives: a codec, packets with their times, and the stretches of them that are to be heard.

use std::ops::Range;

use symphonia::core::codecs::audio::AudioCodecParameters;

use crate::error::Cause;
use crate::metadata::Metadata;

/// One recording. A file holds one, or several end to end.
pub(super) struct Stream {
    pub codec: AudioCodecParameters,
    /// The depth in bits, where the container knows better than the codec.
    pub bits: Option<u32>,
    pub packets: Box<dyn Packets>,
    /// The stretches that are heard, in the order of their frames.
    pub edits: Vec<Edit>,
    pub metadata: Metadata,
    /// Warnings, as words that follow the file's name.
    pub remarks: Vec<String>,
}

impl Stream {
    /// A stream of which all is heard.
    pub fn new(codec: AudioCodecParameters, packets: impl Packets + 'static, metadata: Metadata) -> Self {
        let edits = vec![Edit::of(0..u64::MAX)];
        Self { codec, bits: None, packets: Box::new(packets), edits, metadata, remarks: Vec::new() }
    }

    /// Warns that only one of `count` audio tracks is read. `index` counts them from 0.
    pub fn remark_on_track(&mut self, index: usize, count: usize, is_default: bool) {
        if count > 1 {
            let which = if is_default { "the default one" } else { "the first" };
            self.remarks.push(format!("has {count} audio tracks; only track {}, {which}, is read", index + 1));
        }
    }
}

/// Frames of silence, then a stretch of the decoded frames.
pub(super) struct Edit {
    pub pause: u64,
    pub frames: Range<u64>,
}

impl Edit {
    /// An edit that plays `frames` with no pause before them.
    pub fn of(frames: Range<u64>) -> Self {
        Self { pause: 0, frames }
    }
}

/// The packets of one recording, in order.
pub(super) trait Packets: Send + Sync {
    /// The next packets, or what comes instead. Never called again after [`Next::End`].
    fn next(&mut self) -> Result<Next, Cause>;
}

pub(super) enum Next {
    Batch(Batch),
    /// Packets are missing here. The next batch's time tells how many frames they held.
    Damage,
    End(End),
}

/// Packets that share one time.
pub(super) struct Batch {
    pub packets: Vec<Vec<u8>>,
    pub time: Time,
    /// Decoded frames at the end that are an encoder's padding.
    pub padding: u64,
}

impl Next {
    pub fn packet(packet: Vec<u8>, time: Time) -> Self {
        Self::Batch(Batch { packets: vec![packet], time, padding: 0 })
    }
}

/// Where a batch lies, in decoded frames.
#[derive(Clone, Copy)]
pub(super) enum Time {
    /// Straight after the last batch.
    Next,
    /// The batch's exact start.
    Start(i64),
    /// A start that is rounded, or taken from a wall clock.
    RoughStart(i64),
    /// The batch's exact end.
    End(i64),
    /// The end of the recording, which may cut the batch short.
    LastEnd(i64),
}

/// Where a recording ends in its file.
#[derive(Clone, Copy)]
pub(super) struct End {
    /// Where the rest of the file starts.
    pub byte: u64,
    /// The header promised more sound than there is.
    pub is_cut_off: bool,
}
