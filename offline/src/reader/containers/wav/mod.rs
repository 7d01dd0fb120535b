//! WAV files in all their forms: RIFF, RIFX, RF64, BW64 and Wave64.

mod encoding;

use std::iter::once;

use super::chunks::Chunks;
use super::pcm_blocks;
use super::signature::Dialect;
use crate::error::Cause;
use crate::metadata::Metadata;
use crate::reader::bytes::{Bytes, field};
use crate::reader::stream::{Edit, Stream};
use encoding::Encoding;

/// How much of the sound is looked at to tell where 24 bits lie in 32.
const ALIGNMENT_BYTES: u64 = 1 << 14;

pub(super) fn open(mut bytes: Bytes, start: u64, dialect: Dialect) -> Result<Stream, Cause> {
    let big_endian = dialect.is_big_endian();
    let mut chunks = Chunks::find(&mut bytes, start, dialect, b"data");
    let missing = |name| format!("the WAV file has no '{name}' chunk; it may be cut off");
    let format = chunks.body(&mut bytes, b"fmt ").ok_or_else(|| missing("fmt"))?;
    let sound = chunks.sound.clone().ok_or_else(|| missing("data"))?;
    let encoding = Encoding::parse(&format, big_endian)?;

    let mut layout = encoding.layout();
    let first_samples = bytes.within(&(sound.start..sound.end.min(sound.start + ALIGNMENT_BYTES)));
    layout.low_aligned |= encoding.has_spare_byte() && looks_low_aligned(first_samples);

    // Only the `fact` chunk tells where the sound ends within the last block of ADPCM.
    let frames = encoding.frames_in(sound.end - sound.start);
    let last_block = frames.saturating_sub(layout.block().1)..=frames;
    let stated = chunks.body(&mut bytes, b"fact").and_then(|fact| field(&fact, 0..4, big_endian));
    let frames = stated.filter(|stated| last_block.contains(stated)).unwrap_or(frames);

    let mut metadata = Metadata::default();
    encoding.speakers.inspect(|&speakers| metadata.set_speakers(speakers));
    let mut bodies = Vec::new();
    for chunk in std::mem::take(&mut chunks.others) {
        if chunk.name != *b"ds64" && metadata.wants_wav_chunk(&chunk.name) {
            bodies.extend(chunks.read(&mut bytes, &chunk, &mut metadata).map(|body| (chunk.name, body)));
        }
    }
    metadata.add_wav_chunks(bodies, big_endian, layout.sample_rate);

    let mut stream = pcm_blocks::stream(layout, bytes, once(sound), chunks.end, metadata)?;
    stream.remarks = chunks.remarks();
    if encoding.is_adpcm() {
        stream.edits = vec![Edit::of(0..frames)];
    }
    Ok(stream)
}

/// Whether 24 bits lie at the bottom of 32, where some writers put them against the standard. The top byte is then
/// empty, not the bottom one.
fn looks_low_aligned(samples: &[u8]) -> bool {
    samples.chunks_exact(4).all(|sample| sample[3] == 0) && samples.chunks_exact(4).any(|sample| sample[0] != 0)
}
