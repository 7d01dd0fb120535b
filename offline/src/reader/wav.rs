//! Any WAV file, presented as the plain little-endian RIFF stream that the decoder takes.
//!
//! Only the header is rewritten and the bytes of a sample reordered. All decoding is the decoder's.

use std::fs::File;
use std::io::{self, BufReader, Cursor, Read, Seek, SeekFrom};

use super::encoding::{Encoding, PCM};
use super::riff::Riff;

/// Reading this many samples at once keeps reordering cheap.
const BATCH_SAMPLES: u64 = 4096;
/// More than the blocks of ADPCM that the decoder takes at once.
const ADPCM_PADDING_BYTES: u64 = 1 << 17;

/// A WAV stream, and what its rewritten header no longer says.
pub(super) struct PlainWav {
    pub stream: Box<dyn Read + Send + Sync>,
    pub frames: u64,
    pub bits: Option<u32>,
}

/// Whether a file that starts with these bytes is a WAV file.
pub(super) fn is_wav(start: &[u8]) -> bool {
    matches!(start.get(..4), Some(b"RIFF" | b"RIFX" | b"RF64" | b"BW64")) && start.get(8..12) == Some(b"WAVE")
}

pub(super) fn open(file: File) -> io::Result<PlainWav> {
    let mut riff = Riff::new(file)?;
    let chunks = riff.chunks()?;
    let mut encoding = Encoding::parse(&chunks.format, riff.big_endian)?;
    let mut frames = encoding.frames_in(chunks.data_bytes);
    let mut padding = 0;
    if encoding.is_adpcm() {
        // The decoder takes several whole blocks at a time, and only the `fact` chunk tells where the sound ends.
        let block_bytes = u64::from(encoding.block_bytes);
        padding = ADPCM_PADDING_BYTES;
        let last_block = frames.saturating_sub(encoding.frames_in(block_bytes))..=frames;
        frames = chunks.frames.filter(|stated| last_block.contains(stated)).unwrap_or(frames);
    }
    let start = riff.bytes_at(chunks.data_start, chunks.data_bytes.min(4 * BATCH_SAMPLES))?;
    encoding.low_aligned |= encoding.has_spare_byte() && looks_low_aligned(&start);

    riff.file.seek(SeekFrom::Start(chunks.data_start))?;
    let samples = Reordered {
        source: riff.file.take(chunks.data_bytes),
        sample_bytes: encoding.sample_bytes().into(),
        big_endian: riff.big_endian,
        low_aligned: encoding.low_aligned,
        batch: Cursor::default(),
    };
    let stream = Cursor::new(encoding.header()).chain(samples).chain(io::repeat(0).take(padding));
    let bits = (encoding.tag == PCM).then_some(encoding.valid_bits.into());
    Ok(PlainWav { stream: Box::new(stream), frames, bits })
}

/// Against the standard, some writers put 24 bits at the bottom of 32. The top byte is then empty, not the bottom one.
fn looks_low_aligned(samples: &[u8]) -> bool {
    samples.chunks_exact(4).all(|sample| sample[3] == 0) && samples.chunks_exact(4).any(|sample| sample[0] != 0)
}

/// The samples, little-endian and aligned to the top of their bytes.
struct Reordered {
    source: io::Take<BufReader<File>>,
    sample_bytes: usize,
    big_endian: bool,
    low_aligned: bool,
    batch: Cursor<Vec<u8>>,
}

impl Read for Reordered {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if !self.big_endian && !self.low_aligned {
            return self.source.read(buffer);
        }
        if self.batch.position() == self.batch.get_ref().len() as u64 {
            self.batch.set_position(0);
            let batch = self.batch.get_mut();
            batch.clear();
            self.source.by_ref().take(BATCH_SAMPLES * self.sample_bytes as u64).read_to_end(batch)?;
            for sample in batch.chunks_exact_mut(self.sample_bytes) {
                if self.big_endian {
                    sample.reverse();
                }
                if self.low_aligned {
                    sample.rotate_right(1);
                    sample[0] = 0;
                }
            }
        }
        self.batch.read(buffer)
    }
}
