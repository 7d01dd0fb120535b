//! The packets of sound that is stored in blocks of one size, as in WAV, AIFF, CAF and QuickTime files.

use std::ops::Range;

use crate::error::Cause;
use crate::metadata::Metadata;
use crate::reader::bytes::Bytes;
use crate::reader::codecs::pcm::{Layout, PACKET_BYTES};
use crate::reader::stream::{End, Next, Packets, Stream, Time};

/// A stream of the samples in `runs`, which are ranges of the file's bytes.
pub(super) fn stream(
    layout: Layout,
    bytes: Bytes,
    runs: impl Iterator<Item = Range<u64>> + Send + Sync + 'static,
    end: End,
    metadata: Metadata,
) -> Result<Stream, Cause> {
    let codec = layout.codec()?;
    let blocks = Blocks { bytes_left: bytes.length(), bytes, layout, runs: Box::new(runs), run: 0..0, end };
    Ok(Stream { bits: layout.bits(), ..Stream::new(codec, blocks, metadata) })
}

struct Blocks {
    bytes: Bytes,
    layout: Layout,
    runs: Box<dyn Iterator<Item = Range<u64>> + Send + Sync>,
    /// What is left of the run that is being read.
    run: Range<u64>,
    /// How much more the packets may hold. A damaged table of runs could name the same bytes without end.
    bytes_left: u64,
    end: End,
}

impl Packets for Blocks {
    fn next(&mut self) -> Result<Next, Cause> {
        while self.run.is_empty() {
            let Some(run) = self.runs.next() else { return Ok(Next::End(self.end)) };
            self.run = run;
        }
        let (block_bytes, block_frames) = self.layout.block();
        let blocks = if block_frames > 1 { 1 } else { PACKET_BYTES / block_bytes };
        let count = (blocks * block_bytes).min(self.run.end - self.run.start);
        let mut packet = self.bytes.at(self.run.start, count as usize).to_vec();
        self.run.start += count;
        self.bytes_left = self.bytes_left.checked_sub(packet.len() as u64).ok_or("its table of samples is damaged")?;
        if packet.is_empty() {
            return Ok(Next::End(End { is_cut_off: true, ..self.end }));
        }
        // A last block of ADPCM may be short.
        let whole_blocks = if block_frames > 1 { 1 } else { packet.len() / block_bytes as usize };
        packet.resize(whole_blocks * block_bytes as usize, 0);
        Ok(Next::packet(packet, Time::Next))
    }
}
